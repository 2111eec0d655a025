import { damaged } from './refusal.ts';

/** The run-length code of TIFF and DICOM. Gives exactly `length` bytes. */
export function decodePackBits(input: Uint8Array, length: number): Uint8Array {
  const cutShort = () => damaged('its run-length data end early');
  if (length > 64 * input.length) throw cutShort();
  const output = new Uint8Array(length);
  let at = 0;
  for (let filled = 0; filled < length;) {
    if (at + 1 >= input.length) throw cutShort();
    const code = input[at++];
    if (code < 128) {
      const literal = input.subarray(at, at + Math.min(code + 1, length - filled));
      output.set(literal, filled);
      at += literal.length;
      filled += literal.length;
    } else if (code > 128) {
      output.fill(input[at++], filled, (filled += 257 - code));
    }
  }
  return output;
}
