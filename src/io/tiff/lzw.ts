import { damaged } from '../refusal.ts';
import { unsupported } from './page.ts';

const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];

/** TIFF's LZW, to exactly `length` bytes. A table entry is a stretch of the output so far. */
export function decodeLzw(input: Uint8Array, length: number): Uint8Array {
  if (input[0] === 0 && input[1] & 1) throw unsupported('the LZW of before TIFF 6');
  const broken = () => damaged('its LZW data are broken or end early');
  if (length > input.length * TABLE_SIZE) throw broken();
  const output = new Uint8Array(length);
  const starts = new Int32Array(TABLE_SIZE);
  const lengths = new Uint16Array(TABLE_SIZE);
  let [at, held, heldBits, filled] = [0, 0, 0, 0];
  let [width, free, previousLength] = [9, FIRST_FREE, 0];

  while (filled < length) {
    for (; heldBits < width; heldBits += 8) {
      if (at === input.length) throw broken();
      held = (held << 8) | input[at++];
    }
    heldBits -= width;
    const code = (held >>> heldBits) & ((1 << width) - 1);
    if (code === CLEAR) {
      [width, free, previousLength] = [9, FIRST_FREE, 0];
      continue;
    }
    if (previousLength > 0 && free < TABLE_SIZE) {
      // The previous string and the first byte of this one, which follows it in the output.
      starts[free] = filled - previousLength;
      lengths[free++] = previousLength + 1;
      if (free + 1 === 1 << width && width < 12) width++;
    }
    if (code === END || code >= free) throw broken();
    if (code < CLEAR) {
      output[filled++] = code;
      previousLength = 1;
    } else {
      previousLength = lengths[code];
      const end = Math.min(filled + previousLength, length);
      for (let from = starts[code]; filled < end;) output[filled++] = output[from++];
    }
  }
  return output;
}
