import type { Vector } from '../core/vector.ts';
import { viewOf } from './bytes.ts';

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

/** `wide` types do not fit a float32. */
const TYPES = {
  bool: { size: 1, wide: false, get: (v, at) => (v.getUint8(at) ? 1 : 0) },
  int8: { size: 1, wide: false, get: (v, at) => v.getInt8(at) },
  uint8: { size: 1, wide: false, get: (v, at) => v.getUint8(at) },
  int16: { size: 2, wide: false, get: (v, at, le) => v.getInt16(at, le) },
  uint16: { size: 2, wide: false, get: (v, at, le) => v.getUint16(at, le) },
  int32: { size: 4, wide: true, get: (v, at, le) => v.getInt32(at, le) },
  uint32: { size: 4, wide: true, get: (v, at, le) => v.getUint32(at, le) },
  int64: { size: 8, wide: true, get: (v, at, le) => Number(v.getBigInt64(at, le)) },
  uint64: { size: 8, wide: true, get: (v, at, le) => Number(v.getBigUint64(at, le)) },
  float16: { size: 2, wide: false, get: (v, at, le) => fromHalf(v.getUint16(at, le)) },
  float32: { size: 4, wide: false, get: (v, at, le) => v.getFloat32(at, le) },
  float64: { size: 8, wide: true, get: (v, at, le) => v.getFloat64(at, le) },
} satisfies Record<string, { size: number; wide: boolean; get: Getter }>;

export type Dtype = keyof typeof TYPES;

export const isDtype = (name: string): name is Dtype => Object.hasOwn(TYPES, name);
export const sizeOfDtype = (dtype: Dtype) => TYPES[dtype].size;
export const getterOf = (dtype: Dtype): Getter => TYPES[dtype].get;

/** The narrowest float array that holds values of this type. */
export const vectorFor = (dtype: Dtype, length: number): Vector =>
  TYPES[dtype].wide ? new Float64Array(length) : new Float32Array(length);

type NativeArray = new (
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
) => ArrayLike<number> & { subarray(start: number, end: number): ArrayLike<number> };

/** The types that the engine converts by itself, which is faster for this many values or more. */
const MANY = 32;
// prettier-ignore
const NATIVE: Partial<Record<Dtype, NativeArray>> = {
  int8: Int8Array, uint8: Uint8Array, int16: Int16Array, uint16: Uint16Array,
  int32: Int32Array, uint32: Uint32Array, float32: Float32Array, float64: Float64Array,
};

/** The bytes as numbers, if possible without a copy. Undefined where it would be no faster. */
export function nativeNumbers(bytes: Uint8Array, dtype: Dtype, littleEndian: boolean) {
  const { size } = TYPES[dtype];
  const count = Math.floor(bytes.length / size);
  const Native = littleEndian || size === 1 ? NATIVE[dtype] : undefined;
  if (!Native || count < MANY) return undefined;
  // A typed array must start at a multiple of its size. A Buffer's own `slice` makes no copy.
  const { buffer, byteOffset } = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  return new Native(buffer, byteOffset, count);
}

export function decodeNumbers(bytes: Uint8Array, dtype: Dtype, littleEndian: boolean): Vector {
  const { size, get } = TYPES[dtype];
  const values = vectorFor(dtype, Math.floor(bytes.length / size));
  const native = nativeNumbers(bytes, dtype, littleEndian);
  if (native) {
    values.set(native);
    return values;
  }
  const view = viewOf(bytes);
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * size, littleEndian);
  return values;
}

function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** Unsigned samples of any width up to 24 bits, packed from the high bit down. */
export function unpackBits(bytes: Uint8Array, bits: number, count: number): Float32Array {
  const values = new Float32Array(count);
  let [held, heldBits, at] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    for (; heldBits < bits; heldBits += 8) held = (held << 8) | bytes[at++];
    heldBits -= bits;
    values[i] = (held >>> heldBits) & ((1 << bits) - 1);
  }
  return values;
}
