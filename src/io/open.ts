import { ascii } from './bytes.ts';
import type { ByteSource, DataFile, Dataset } from './dataFile.ts';
import { asInputError, Refusal } from './refusal.ts';

/** Opens a file of any supported format, told by its content. Every failure is an InputError. */
export async function openFile(source: ByteSource): Promise<DataFile> {
  const refuse = (error: unknown) => Promise.reject(asInputError(source.name, error));
  const contents = await read(source).catch(refuse);
  const guarded = (dataset: Dataset): Dataset => ({
    ...dataset,
    read: (spans) => dataset.read(spans).catch(refuse),
  });
  return { close() {}, ...contents, name: source.name, datasets: contents.datasets.map(guarded) };
}

async function read(source: ByteSource) {
  const head = ascii(await source.read(0, Math.min(source.size, 6)));
  if (head === '\x93NUMPY') return (await import('./npy.ts')).readNpy(source);
  throw new Refusal('is not in a format that can be read.');
}
