/**
 * Typed calls into WebAssembly. An export of assembly/index.ts is declared once, where it is
 * written; the build records its parameters, and a call must give each by name and of its kind.
 */
import { ENUMS, FUNCTIONS } from './generated/exports.ts';

declare const kind: unique symbol;
/** A number that only the type checker tells from others. */
type Tagged<Kind> = number & { readonly [kind]: Kind };

/** Addresses in a context's memory, of the kinds in assembly/arrays.ts. */
export type ImageAddress = Tagged<'Image'>;
export type SinogramAddress = Tagged<'Sinogram'>;
export type BlockAddress = Tagged<'Block'>;

type EnumName = keyof typeof ENUMS;
/** A number that is not an address. */
type Scalar = number & { readonly [kind]?: never };

/** What to give for each AssemblyScript type. An export with any other type cannot be called. */
interface ArgumentTypes extends Record<'i32' | 'u32' | 'f32' | 'f64', Scalar> {
  bool: boolean;
  Image: ImageAddress;
  Sinogram: SinogramAddress;
  Block: BlockAddress;
  OptionalImage: ImageAddress | undefined;
  OptionalSinogram: SinogramAddress | undefined;
  OptionalBlock: BlockAddress | undefined;
}
type ArgumentOf<Type> = Type extends keyof ArgumentTypes
  ? ArgumentTypes[Type]
  : Type extends EnumName
    ? Tagged<Type>
    : never;

export type FunctionName = keyof typeof FUNCTIONS;
export type Arguments<Name extends FunctionName> = {
  [Parameter in keyof (typeof FUNCTIONS)[Name]]: ArgumentOf<(typeof FUNCTIONS)[Name][Parameter]>;
};

/** A call as plain numbers, which can be handed to other threads. */
export interface Call {
  /** Into FUNCTION_NAMES. */
  readonly index: number;
  readonly values: readonly number[];
}

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];

export function call<Name extends FunctionName>(name: Name, args: Arguments<NoInfer<Name>>): Call {
  const given: Record<string, unknown> = args;
  return {
    index: FUNCTION_NAMES.indexOf(name),
    values: Object.keys(FUNCTIONS[name]).map((parameter) => Number(given[parameter] ?? 0)),
  };
}

/** The value of an exported enum's member, if it has one of that name. */
export function enumValue<Name extends EnumName>(name: Name, member: string) {
  const values: Record<string, number> = ENUMS[name];
  return Object.hasOwn(values, member) ? (values[member] as Tagged<Name>) : undefined;
}
