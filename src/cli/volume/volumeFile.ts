/** A volume as one file, which is written as its slices come. */
import { InputError, quote } from '../../core/errors.ts';
import { dataShapeOf, shapeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { VOLUME_FORMATS, type VolumeHeader } from '../../export/volumeFormats.ts';
import { VOLUME_EXTENSIONS, type OutputFlags } from '../output.ts';
import { writeAtomically, type Append, type Contents } from '../outputs/drafts.ts';

/** Only NIfTI's readers expect it. */
const GZIPPED = /(?<=\.nii)\.gz$/i;

export function volumeFormatOf({ out }: Pick<OutputFlags, 'out'>) {
  const name = out.replace(GZIPPED, '').toLowerCase();
  const format = Object.values(VOLUME_FORMATS).find(({ extensions }) =>
    extensions.some((extension) => name.endsWith(extension)),
  );
  if (format) return format;
  throw new InputError(
    `For a 3-D array, --out must end in ${VOLUME_EXTENSIONS}, but is ${quote(out)}.`,
  );
}

export const isGzipped = (out: string) => GZIPPED.test(out);

export function imageHeader(geometry: VolumeGeometry): VolumeHeader {
  const { pixelSize } = geometry;
  return { shape: shapeOf(geometry), spacing: [pixelSize, pixelSize, pixelSize] };
}

export function dataHeader(geometry: VolumeGeometry): VolumeHeader {
  const rowSize = geometry.beam === 'cone' ? geometry.rowSize : geometry.pixelSize;
  return { shape: dataShapeOf(geometry), spacing: [1, rowSize, geometry.binSize] };
}

/** `fill` gives the slices in order, and waits for each lot to be taken. */
export function volumeContents(
  out: string,
  header: VolumeHeader,
  fill: (take: (slices: Float32Array) => Promise<void>) => Promise<unknown>,
): Contents {
  const { head, tail } = volumeFormatOf({ out }).frame(header);
  async function plain(append: Append): Promise<void> {
    let begun = false;
    await fill(async ({ buffer, byteOffset, byteLength }) => {
      if (!begun) await append(head);
      begun = true;
      await append(new Uint8Array(buffer, byteOffset, byteLength));
    });
    await append(tail);
  }
  return isGzipped(out) ? (append) => gzipped(plain, append) : plain;
}

export function writeWholeVolume(header: VolumeHeader, values: Float32Array, out: string) {
  return writeAtomically(
    out,
    volumeContents(out, header, (take) => take(values)),
  );
}

async function gzipped(plain: (append: Append) => Promise<void>, append: Append): Promise<void> {
  const { createGzip } = await import('node:zlib');
  // The low bits of measured values are noise, so a higher level gains little.
  const zip = createGzip({ level: 1, chunkSize: 2 ** 20 });
  const drained = (async () => {
    for await (const piece of zip) await append(piece);
  })();
  const taken = (piece: Uint8Array | string) => new Promise((done) => zip.write(piece, done));
  try {
    await plain(async (piece) => void (await Promise.race([taken(piece), drained])));
  } finally {
    zip.end();
    await drained;
  }
}
