import { bytesOf, concatBytes, utf8, viewOf } from './bytes.ts';

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];

/** One page of uncompressed little-endian float32, in one strip. */
export function encodeFloatTiff(
  values: Float32Array,
  width: number,
  height: number,
  description?: string,
): Uint8Array<ArrayBuffer> {
  if (values.length !== width * height) {
    throw new RangeError(`${values.length} values do not fill ${width} × ${height} pixels`);
  }
  // In order: header, resolution, pixels, description, directory.
  const [resolutionAt, pixelsAt] = [8, 16];
  const text = description ? utf8(`${description}\0`) : new Uint8Array(0);
  const paddedText = concatBytes([text, new Uint8Array(4 - (text.length % 4))]);
  const textAt = pixelsAt + values.byteLength;
  // A value of up to four bytes lies in its entry.
  const textValue = text.length > 4 ? textAt : viewOf(paddedText).getUint32(0, true);

  const entries = [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 32], // bits per sample
    [259, SHORT, 1, 1], // no compression
    [262, SHORT, 1, 1], // black is zero
    ...(description ? [[270, ASCII, text.length, textValue]] : []),
    [273, LONG, 1, pixelsAt],
    [277, SHORT, 1, 1], // samples per pixel
    [278, LONG, 1, height], // rows per strip
    [279, LONG, 1, values.byteLength],
    [282, RATIONAL, 1, resolutionAt],
    [283, RATIONAL, 1, resolutionAt],
    [296, SHORT, 1, 1], // no resolution unit
    [339, SHORT, 1, 3], // floating point
  ];
  return concatBytes([
    utf8('II*\0'),
    bytesOf(Uint32Array.of(textAt + paddedText.length, 1, 1)),
    bytesOf(values),
    paddedText,
    bytesOf(Uint16Array.of(entries.length)),
    ...entries.map(([tag, type, count, value]) =>
      bytesOf(Uint32Array.of(tag | (type << 16), count, value)),
    ),
    new Uint8Array(4),
  ]);
}
