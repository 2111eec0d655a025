/**
 * A TIFF stack as ImageJ lays it out: the first page's directory, all the pixels in one run, and
 * then the other directories. ImageJ reads only the first, and takes the count of slices from its
 * description. TIFF's offsets end at 4 GiB, so a larger file has no other directories.
 */
import { InputError } from '../core/errors.ts';
import { bytesOf, concatBytes } from './bytes.ts';
import { directoryOf, storedText, tiffHeader, type FloatPage } from './tiffWriter.ts';
import type { VolumeFrame, VolumeHeader } from './volumeFile.ts';

const MAX_FILE_BYTES = 2 ** 32;
/** Some versions of ImageJ read a rational's terms as signed. */
const MAX_TERM = 2 ** 31 - 1;

export function imageJFrame(header: VolumeHeader): VolumeFrame {
  const [depth, height, width] = header.shape;
  const [, down, across] = header.spacing;
  const resolution = bytesOf(Uint32Array.of(...reciprocalOf(across), ...reciprocalOf(down)));
  const text = storedText(describe(header));

  // In order: header, resolution, description, first directory, pixels, other directories.
  const plain: FloatPage = { width, height, pixelsAt: 0, resolutionAt: [8, 16] };
  const first: FloatPage = { ...plain, description: { text, at: 24 } };
  const firstAt = 24 + text.bytes.length;
  // A directory's length is even, but floats are best read from a multiple of four.
  const gap = new Uint8Array(directoryOf(first).length % 4);
  const pixelsAt = firstAt + directoryOf(first).length + gap.length;
  const sliceAt = (slice: number) => pixelsAt + 4 * width * height * slice;
  const directoryBytes = directoryOf(plain).length;
  const directoryAt = (slice: number) => sliceAt(depth) + directoryBytes * (slice - 1);

  const pages = directoryAt(depth) <= MAX_FILE_BYTES ? depth : 1;
  const [firstDirectory, ...others] = Array.from({ length: pages }, (_, slice) =>
    directoryOf(
      { ...(slice === 0 ? first : plain), pixelsAt: sliceAt(slice) },
      slice + 1 < pages ? directoryAt(slice + 1) : 0,
    ),
  );
  return {
    head: concatBytes([tiffHeader(firstAt), resolution, text.bytes, firstDirectory, gap]),
    tail: concatBytes(others),
  };
}

function describe({ shape: [depth], spacing: [apart], unit, window }: VolumeHeader): string {
  const fields = {
    ImageJ: '1.11a',
    images: depth,
    slices: depth,
    ...(unit && { unit }),
    spacing: apart,
    loop: false,
    ...(window && { min: window[0], max: window[1] }),
  };
  return Object.entries(fields)
    .map(([key, value]) => `${key}=${value}\n`)
    .join('');
}

/** 1/`side` as a fraction whose larger term is as large as may be, which keeps nine digits. */
function reciprocalOf(side: number): [number, number] {
  const ratio = Math.max(side, 1 / side);
  const small = Math.floor(MAX_TERM / ratio);
  if (!(side > 0 && small >= 1)) {
    throw new InputError(
      `A TIFF cannot state a voxel size of ${side}. Give the lengths in another unit, or save NIfTI or NPY.`,
    );
  }
  const large = Math.round(small * ratio);
  return side < 1 ? [large, small] : [small, large];
}
