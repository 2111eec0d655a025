import { checkSource } from './arguments.ts';
import { forget } from './cache.ts';
import type { ByteSource, DataFile, Dataset } from './dataFile.ts';
import type { Contents } from './dataset.ts';
import { detectFormat } from './detect.ts';
import type { RawLayout } from './rawLayout.ts';
import { asInputError, Refusal } from './refusal.ts';
import { isOutOfMemory } from './sizes.ts';
import { matrixFormatOf } from './sparse/detectMatrix.ts';

const MAX_WARNINGS = 20;

const NO_MEMORY = 'cannot be read: there is not enough memory.';

const refusing = (source: ByteSource) => (error: unknown) =>
  Promise.reject(asInputError(source.name, isOutOfMemory(error) ? new Refusal(NO_MEMORY) : error));

/** Opens a file of any supported format, told by its content. Every fault in it is an InputError. */
export async function openFile(source: ByteSource): Promise<DataFile> {
  checkSource('The file', source);
  const { load } = await detectFormat(source).catch(refusing(source));
  return openWith(await load(), source);
}

/** The same for a scan or a picture. A matrix would pass for a table of three columns, or for lists. */
export async function openImageData(source: ByteSource, raw?: RawLayout): Promise<DataFile> {
  checkSource('The file', source);
  if (raw) {
    const { readRawBinary } = await import('./rawBinary.ts');
    return openWith((bare) => readRawBinary(bare, raw), source);
  }
  const format = await detectFormat(source).catch(() => undefined);
  // A matrix is an NPZ or has no signature, so the frames of a large folder need no second look.
  const mayBeMatrix = !format?.signatures || format.name === 'NPZ';
  const matrix = mayBeMatrix && (await matrixFormatOf(source).catch(refusing(source)));
  if (!matrix) return format ? openWith(await format.load(), source) : openFile(source);
  return refusing(source)(
    new Refusal(
      `is a projector’s matrix (${matrix}), not a scan or a picture. Together with a second matrix it makes a pair, which an audit compares and an experiment can use with a geometry.`,
    ),
  );
}

/** The same with a given reader. */
export async function openWith(
  read: (source: ByteSource) => Promise<Contents>,
  source: ByteSource,
): Promise<DataFile> {
  const refuse = refusing(source);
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
  const { format, datasets, text, linked } = contents;
  return {
    name: source.name,
    format,
    datasets: datasets.map(guarded),
    text: { ...text },
    warnings,
    ...(linked?.length && { linked }),
    close,
  };
}
