import { InputError, quote } from '../../core/errors.ts';
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import { createDataset, shapeOfBox } from '../../io/dataset.ts';
import { openImageData } from '../../io/open.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { breakInNumbering } from './names.ts';
import { largest, shapeText, withoutColour } from './shapes.ts';

/** Numbered pictures as one file with one 3-D array. `frame` is the picture in `first`. */
export function seriesFile(
  sources: ByteSource[],
  first: DataFile,
  frame: Dataset,
  raw?: RawLayout,
): DataFile {
  const name = `${sources[0].name} … ${sources.at(-1)?.name}`;
  const { shape, dtype } = withoutColour(frame);
  const about = { name, dtype, shape: [sources.length, ...shape] };
  const dataset = createDataset(about, async ([[start, end], ...box]) => {
    const length = shapeOfBox(box).reduce((count, n) => count * n, 1);
    const values = new Float32Array((end - start) * length);
    for (let i = start; i < end; i++) {
      // Opened for each read: thousands of decoded pictures would not fit in memory.
      const file = await openImageData(sources[i], raw);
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

  const warnings = [...first.warnings];
  const broken = breakInNumbering(sources);
  if (broken) {
    warnings.push(
      `The numbering of the files breaks at ${quote(broken.name)}. If one is missing or out of order, the angles will not match.`,
    );
  }
  const format = `${sources.length} ${first.format} files`;
  return { name, format, datasets: [dataset], text: {}, warnings, close() {} };
}
