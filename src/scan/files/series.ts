import { InputError, quote } from '../../core/errors.ts';
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import { createDataset, shapeOfBox, wholeDataset, type Description } from '../../io/dataset.ts';
import { isDtype } from '../../io/numbers.ts';
import { byteLengthOf } from '../../io/rawArray.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { countOf } from '../../io/sizes.ts';
import { openAny } from './bareNumbers.ts';
import { anglesInNames, breakInNumbering } from './numbering.ts';
import { asMeasured, isScalar, largest, shapeText } from './shapes.ts';

/** The dataset of a series that lists the angles in its names, if they hold any. */
export const NAMED_ANGLES = 'names';

/** Numbered pictures as one file with one 3-D array. `first` is the first of them, opened. */
export function seriesFile(sources: ByteSource[], first: DataFile, raw?: RawLayout): DataFile {
  const frame = largest(first.datasets) ?? first.datasets[0];
  const name = `${sources[0].name} … ${sources.at(-1)?.name}`;

  /** What `pick` finds in each file, one after another. */
  function stacked(
    about: Description,
    like: Dataset,
    pick: (file: DataFile) => Dataset | undefined,
  ) {
    return createDataset(about, async ([[start, end], ...box]) => {
      const length = countOf(shapeOfBox(box));
      const values = new Float32Array((end - start) * length);
      for (let i = start; i < end; i++) {
        // Opened for each read: thousands of decoded pictures would not fit in memory.
        const file = await openAny(sources[i], raw);
        try {
          const part = pick(file);
          if (!part || shapeText(part) !== shapeText(like)) {
            throw new InputError(
              `${quote(file.name)} holds ${part ? shapeText(part) : 'no'} values, but ${quote(first.name)} of the same series holds ${shapeText(like)}. Leave out the files that do not belong.`,
            );
          }
          values.set(await asMeasured(part).read(box), (i - start) * length);
        } finally {
          file.close();
        }
      }
      return values;
    });
  }
  const pictures = (called: string, like: Dataset) => {
    const { shape, dtype } = asMeasured(like);
    const { channel } = like.attributes;
    const chunks = [1, ...chunksOf(like, sources[0])];
    const about = { name: called, dtype, shape: [sources.length, ...shape], chunks };
    return channel === undefined
      ? stacked(about, like, (file) => largest(file.datasets))
      : stacked({ ...about, attributes: { channel } }, like, namesake(like));
  };

  const channels = first.datasets.filter(({ attributes }) => attributes.channel !== undefined);
  const datasets =
    channels.length > 0 ? channels.map((one) => pictures(one.name, one)) : [pictures(name, frame)];
  // What a header states: the pixel, which is the same in all, and each picture's own angle.
  for (const stated of first.datasets.filter(isScalar)) {
    if (stated.name === 'x_pixel_size') datasets.push(stated);
    if (stated.name === 'angles')
      datasets.push(stacked({ ...stated, shape: [sources.length] }, stated, namesake(stated)));
  }
  const warnings = [...first.warnings];
  const named = anglesInNames(sources);
  if (named) {
    const attributes = named.unit ? { units: named.unit } : undefined;
    const list = { name: NAMED_ANGLES, shape: [sources.length], dtype: 'float64' } as const;
    datasets.push(
      wholeDataset({ ...list, ...(attributes && { attributes }) }, async () => named.values),
    );
  }
  const broken = named ? undefined : breakInNumbering(sources);
  if (broken) {
    warnings.push(
      `The numbering of the files breaks at ${quote(broken.name)}. If one is missing or out of order, the angles will not match.`,
    );
  }
  const format = `${sources.length} ${first.format} files`;
  return { name, format, datasets, text: {}, warnings, close() {} };
}

/** A file that is smaller than its values is compressed. Any other is read by the row. */
function chunksOf({ chunks, shape, dtype }: Dataset, { size }: ByteSource) {
  const isPacked = isDtype(dtype) && size < byteLengthOf({ shape, dtype });
  return chunks ?? (isPacked ? shape : shape.map((n, axis) => (axis < shape.length - 1 ? 1 : n)));
}

const namesake = (like: Dataset) => (file: DataFile) =>
  file.datasets.find(({ name }) => name === like.name);
