/** Zeiss containers, written by SheetJS's cfb and so by no code of the reader's. */
import CFB from 'cfb';

export const floats = (...values) => Float32Array.from(values);
export const int = (value) => Int32Array.of(value);

export function compoundFile(streams) {
  const container = CFB.utils.cfb_new();
  for (const [path, values] of Object.entries(streams)) {
    if (values)
      CFB.utils.cfb_add(container, `/${path}`, Buffer.from(values.buffer), { unsafe: true });
  }
  return new Uint8Array(CFB.write(container, { type: 'buffer' }));
}

/** `frames` are typed arrays of rows × columns. */
export function txrm(frames, [rows, columns], streams) {
  const images = frames.map((frame, i) => [
    `ImageData${Math.floor(i / 100) + 1}/Image${i + 1}`,
    frame,
  ]);
  return compoundFile({
    'ImageInfo/NoOfImages': int(frames.length),
    'ImageInfo/ImageHeight': int(rows),
    'ImageInfo/ImageWidth': int(columns),
    'ImageInfo/DataType': int(frames[0] instanceof Float32Array ? 10 : 5),
    ...Object.fromEntries(images),
    ...streams,
  });
}

/** The content of tests/unit/io/fixtures/stack.txrm. */
export function rampFixture() {
  const frame = (k) =>
    Uint16Array.from({ length: 24 }, (_, i) => 100 * k + 10 * Math.floor(i / 6) + (i % 6));
  return txrm([frame(0), frame(1)], [4, 6]);
}
