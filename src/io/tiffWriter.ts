import { bytesOf, concatBytes, utf8, viewOf } from './bytes.ts';

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];

/** A page of uncompressed little-endian float32, in one strip. Places count bytes of the file. */
export interface FloatPage {
  width: number;
  height: number;
  pixelsAt: number;
  /** Of the two rationals that give the pixels in a unit of length, across and down. */
  resolutionAt: readonly [number, number];
  description?: { text: StoredText; at: number };
}

interface StoredText {
  /** With the closing zero. */
  count: number;
  /** Padded, as what follows must begin on a word. */
  bytes: Uint8Array;
}

export function storedText(text: string): StoredText {
  const bytes = utf8(`${text}\0`);
  return {
    count: bytes.length,
    bytes: concatBytes([bytes, new Uint8Array(4 - (bytes.length % 4))]),
  };
}

export const tiffHeader = (directoryAt: number) =>
  concatBytes([utf8('II*\0'), bytesOf(Uint32Array.of(directoryAt))]);

/** `nextAt` is the place of the next page's directory, or 0 for the last. */
export function directoryOf(page: FloatPage, nextAt = 0): Uint8Array {
  const { width, height, description } = page;
  const entries = [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 32], // bits per sample
    [259, SHORT, 1, 1], // no compression
    [262, SHORT, 1, 1], // black is zero
    ...(description ? [descriptionEntry(description.text, description.at)] : []),
    [273, LONG, 1, page.pixelsAt],
    [277, SHORT, 1, 1], // samples per pixel
    [278, LONG, 1, height], // rows per strip
    [279, LONG, 1, 4 * width * height],
    [282, RATIONAL, 1, page.resolutionAt[0]],
    [283, RATIONAL, 1, page.resolutionAt[1]],
    [296, SHORT, 1, 1], // no resolution unit
    [339, SHORT, 1, 3], // floating point
  ];
  const words = entries.flatMap(([tag, type, count, value]) => [tag | (type << 16), count, value]);
  return concatBytes([
    bytesOf(Uint16Array.of(entries.length)),
    bytesOf(Uint32Array.of(...words, nextAt)),
  ]);
}

/** A value of up to four bytes lies in its entry. */
const descriptionEntry = ({ count, bytes }: StoredText, at: number) => [
  270,
  ASCII,
  count,
  count > 4 ? at : viewOf(bytes).getUint32(0, true),
];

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
  const text = storedText(description ?? '');
  const textAt = pixelsAt + values.byteLength;
  return concatBytes([
    tiffHeader(textAt + text.bytes.length),
    bytesOf(Uint32Array.of(1, 1)),
    bytesOf(values),
    text.bytes,
    directoryOf({
      width,
      height,
      pixelsAt,
      resolutionAt: [resolutionAt, resolutionAt],
      ...(description && { description: { text, at: textAt } }),
    }),
  ]);
}
