import { Inflate, Unzlib } from 'fflate';
import { concatBytes } from './bytes.ts';
import { damaged } from './refusal.ts';

/** Deflate expands at most 1032 times, so a step of this size yields at most 17 MB. */
const STEP = 16 * 1024;
export const MAX_DEFLATE_RATIO = 1032;

export type Wrapper = 'zlib' | 'raw';

/** Inflates until at least `wanted` bytes are out or the input ends: a bomb stops early. */
export function inflateStart(input: Uint8Array, wrapper: Wrapper, wanted: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new (wrapper === 'zlib' ? Unzlib : Inflate)((part) => {
    parts.push(part);
    length += part.length;
  });
  for (let at = 0; at < input.length && length < wanted; at += STEP) {
    try {
      stream.push(input.subarray(at, at + STEP));
    } catch {
      throw damaged('its compressed data cannot be unpacked');
    }
  }
  return concatBytes(parts).subarray(0, wanted);
}
