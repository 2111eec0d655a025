import { forget } from './cache.ts';
import type { ByteSource, DataFile, Dataset } from './dataFile.ts';
import type { Contents } from './dataset.ts';
import { detectFormat, type Format } from './detect.ts';
import { asInputError, Refusal } from './refusal.ts';

/** Each reader is loaded when it is first needed. */
const READERS: Record<Format, () => Promise<(source: ByteSource) => Promise<Contents>>> = {
  npy: async () => (await import('./npy.ts')).readNpy,
  npz: async () => (await import('./npz.ts')).readNpz,
  tiff: async () => (await import('./tiff/tiff.ts')).readTiff,
  png: async () => (await import('./png.ts')).readPng,
  jpeg: async () => (await import('./jpeg.ts')).readJpeg,
  dicom: async () => (await import('./dicom/dicom.ts')).readDicom,
  hdf5: async () => (await import('./hdf5/hdf5.ts')).readHdf5,
  mat4: async () => (await import('./mat/mat4.ts')).readMat4,
  mat5: async () => (await import('./mat/mat5.ts')).readMat5,
  mat73: async () => (await import('./mat/mat73.ts')).readMat73,
  csv: async () => (await import('./csv/csv.ts')).readCsv,
};

const MAX_WARNINGS = 20;

/** Opens a file of any supported format, told by its content. Every fault in it is an InputError. */
export async function openFile(source: ByteSource): Promise<DataFile> {
  const refuse = (error: unknown) => Promise.reject(asInputError(source.name, error));
  const read = await READERS[await detectFormat(source).catch(refuse)]();
  const contents = await read(source).catch(refuse);
  const close = () => {
    forget(source);
    contents.close?.();
  };

  const warnings = contents.warnings.slice(0, MAX_WARNINGS);
  const unlisted = contents.warnings.length - warnings.length;
  if (unlisted > 0) warnings.push(`${unlisted} more entries were passed over.`);
  if (contents.datasets.length === 0) {
    close();
    return refuse(
      new Refusal(
        ['holds no array of numbers that can be read.', ...warnings.slice(0, 3)].join(' '),
      ),
    );
  }

  const guarded = (dataset: Dataset): Dataset => ({
    ...dataset,
    read: (spans) => dataset.read(spans).catch(refuse),
  });
  const { format, datasets, text } = contents;
  return {
    name: source.name,
    format,
    datasets: datasets.map(guarded),
    text: { ...text },
    warnings,
    close,
  };
}
