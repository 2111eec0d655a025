import { InputError, quote } from '../../core/errors.ts';
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { createDataset, shapeOfBox, wholeDataset } from '../../io/dataset.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { openAny } from './bareNumbers.ts';
import { anglesInNames, breakInNumbering } from './numbering.ts';
import { largest, shapeText, withoutColour } from './shapes.ts';

/** The dataset of a series that lists the angles in its names, if they hold any. */
export const NAMED_ANGLES = 'names';

/** Numbered pictures as one file with one 3-D array. `first` is the first of them, opened. */
export function seriesFile(sources: ByteSource[], first: DataFile, raw?: RawLayout): DataFile {
  const frame = largest(first.datasets) ?? first.datasets[0];
  const name = `${sources[0].name} … ${sources.at(-1)?.name}`;
  const { shape, dtype } = withoutColour(frame);
  const about = { name, dtype, shape: [sources.length, ...shape] };
  const dataset = createDataset(about, async ([[start, end], ...box]) => {
    const length = shapeOfBox(box).reduce((count, n) => count * n, 1);
    const values = new Float32Array((end - start) * length);
    for (let i = start; i < end; i++) {
      // Opened for each read: thousands of decoded pictures would not fit in memory.
      const file = await openAny(sources[i], raw);
      try {
        const picture = largest(file.datasets);
        if (!picture || shapeText(picture) !== shapeText(frame)) {
          throw new InputError(
            `${quote(file.name)} holds ${picture ? shapeText(picture) : 'no'} values, but ${quote(first.name)} of the same series holds ${shapeText(frame)}. Leave out the files that do not belong.`,
          );
        }
        values.set(await withoutColour(picture).read(box), (i - start) * length);
      } finally {
        file.close();
      }
    }
    return values;
  });

  const datasets = [dataset];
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
