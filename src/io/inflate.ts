import { Gunzip, Inflate, Unzlib } from 'fflate';
import { concatBytes, crc32, viewOf } from './bytes.ts';
import { damaged } from './refusal.ts';

/** Deflate expands at most this many times. */
export const MAX_DEFLATE_RATIO = 1032;
/** Input is fed in steps, so that no step yields more than 17 MB. */
const STEP = 16 * 1024;
/** A stored block spans five steps at most; a longer silence means that the stream has ended. */
const MAX_IDLE_STEPS = 8;

const STREAMS = { zlib: Unzlib, gzip: Gunzip, raw: Inflate };

export type Wrapper = keyof typeof STREAMS;

/** The first `wanted` bytes, or all if there are fewer. A bomb stops early. Checks no checksum. */
export function inflateStart(input: Uint8Array, wrapper: Wrapper, wanted: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  let idle = 0;
  const stream = new STREAMS[wrapper]((part) => {
    parts.push(part);
    length += part.length;
    idle = part.length > 0 ? 0 : idle + 1;
  });
  for (let at = 0; at < input.length && length < wanted && idle < MAX_IDLE_STEPS; at += STEP) {
    try {
      stream.push(input.subarray(at, at + STEP));
    } catch {
      throw damaged('its compressed data cannot be unpacked');
    }
  }
  return concatBytes(parts).subarray(0, wanted);
}

/** A whole stream of `least` to `most` bytes. fflate checks neither its end nor its checksum. */
export function inflate(input: Uint8Array, wrapper: Wrapper, least: number, most = least) {
  const output = inflateStart(input, wrapper, most + 1);
  if (output.length < least || output.length > most) {
    const found = output.length > most ? 'more' : output.length;
    throw damaged(`its compressed data should hold ${least} bytes but hold ${found}`);
  }
  return verified(input, wrapper, output);
}

/**
 * The same for zlib, by the platform's own decoder, which is several times faster. That refuses
 * padding and names no fault, so whatever it cannot unpack is left to `inflate`.
 */
export async function inflateNatively(input: Uint8Array, least: number, most = least) {
  try {
    const output = new Uint8Array(most);
    const stream = new DecompressionStream('deflate');
    const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
    // A fault reaches the reader too.
    Promise.all([writer.write(input as Uint8Array<ArrayBuffer>), writer.close()]).catch(() => {});
    let length = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if (length + part.value.length > most) await reader.cancel();
      output.set(part.value, length);
      length += part.value.length;
    }
    if (length >= least) return output.subarray(0, length);
  } catch {
    // The fault is found again below.
  }
  return inflate(input, 'zlib', least, most);
}

/** The output of a whole stream, once its checksum has been found in the input. */
export function verified(input: Uint8Array, wrapper: Wrapper, output: Uint8Array): Uint8Array {
  if (wrapper === 'raw') return output;
  const intact =
    wrapper === 'zlib'
      ? hasTrailer(input, adler32(output), false)
      : hasTrailer(input, crc32(lastMember(input, output)), true);
  if (!intact) throw damaged('its compressed data fail their checksum');
  return output;
}

/** Gzip streams may be joined. Each ends with the checksum and the length of its own part. */
const lastMember = (input: Uint8Array, output: Uint8Array) =>
  output.subarray(-viewOf(input).getUint32(input.length - 4, true));

/** Searched from the end, since some writers pad the stream. */
function hasTrailer(input: Uint8Array, checksum: number, littleEndian: boolean): boolean {
  const view = viewOf(input);
  for (let at = input.length - 4; at >= 0; at--)
    if (view.getUint32(at, littleEndian) === checksum) return true;
  return false;
}

function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  for (let i = 0; i < bytes.length;) {
    // The sums stay within 31 bits for this many bytes.
    for (const end = Math.min(i + 2048, bytes.length); i < end; i++) b += a += bytes[i];
    a %= 65521;
    b %= 65521;
  }
  return ((b << 16) | a) >>> 0;
}
