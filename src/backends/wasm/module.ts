import { FUNCTION_NAMES, type Call } from './calls.ts';
import { BINARIES } from './generated/binaries.ts';

const modules = new Map<boolean, WebAssembly.Module>();

/** The fastest build that this engine can run, for a shared or a plain memory. */
export function compiledModule(shared: boolean): WebAssembly.Module {
  let module = modules.get(shared);
  if (!module) {
    const bytes = (['fused', 'strict'] as const)
      .map((arithmetic) => decode(BINARIES[`${shared ? 'shared' : 'plain'} ${arithmetic}`]))
      .find((candidate) => WebAssembly.validate(candidate));
    if (!bytes)
      throw new Error(
        'WebAssembly SIMD is not available. It needs a current browser or Node, on a processor with SSE4.1 or NEON.',
      );
    module = new WebAssembly.Module(bytes);
    modules.set(shared, module);
  }
  return module;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Makes one thread's instance, and returns the way to run a call on it. */
export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  setThread?: Call,
) {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const functions = FUNCTION_NAMES.map((name) => exports[name] as (...values: number[]) => void);
  const execute = ({ index, values }: Call) => functions[index](...values);
  if (setThread) execute(setThread);
  return execute;
}
