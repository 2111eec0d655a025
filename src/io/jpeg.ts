import { cached } from './cache.ts';
import type { ByteSource } from './dataFile.ts';
import { emptyContents, wholeDataset, type Contents } from './dataset.ts';
import { decodeJpeg, inspectJpeg } from './jpegFrame.ts';
import { describePicture } from './picture.ts';
import { bytesSource, readWhole } from './source.ts';
import { readDirectories, TAG } from './tiff/directory.ts';

export async function readJpeg(source: ByteSource): Promise<Contents> {
  const bytes = await readWhole(source);
  const { width, height, channels, exif } = inspectJpeg(bytes);
  const contents = emptyContents('JPEG');
  const orientation = await orientationOf(exif).catch(() => {
    contents.warnings.push('The Exif data are damaged, so the picture may be turned or mirrored.');
    return 1;
  });
  const [columns, rows] = orientation > 4 ? [height, width] : [width, height];
  const load = cached(source, async () => upright(decodeJpeg(bytes), orientation));
  contents.datasets.push(
    wholeDataset({ ...describePicture(columns, rows, channels), dtype: 'uint8' }, load),
  );
  return contents;
}

/** Cameras store the sensor's rows as they are, and note in Exif (a TIFF) how to turn them. */
async function orientationOf(exif: Uint8Array | undefined): Promise<number> {
  if (!exif) return 1;
  const { value: directory } = await readDirectories(bytesSource('Exif', exif)).next();
  const orientation = (await directory?.number(TAG.orientation)) ?? 1;
  return orientation >= 1 && orientation <= 8 ? orientation : 1;
}

function upright(picture: ReturnType<typeof decodeJpeg>, orientation: number): Uint8Array {
  const { width, height, channels, data } = picture;
  if (orientation === 1) return data;
  const mirrorX = [2, 3, 7, 8].includes(orientation);
  const mirrorY = [3, 4, 6, 7].includes(orientation);
  const turned = new Uint8Array(data.length);
  for (let row = 0, from = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const x = mirrorX ? width - 1 - column : column;
      const y = mirrorY ? height - 1 - row : row;
      const to = (orientation > 4 ? x * height + y : y * width + x) * channels;
      for (let c = 0; c < channels; c++) turned[to + c] = data[from++];
    }
  }
  return turned;
}
