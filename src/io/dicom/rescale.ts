/** From DICOM's stored values to the measured ones. Kept apart so that it loads no parser. */
import type { Dataset } from '../dataFile.ts';

/**
 * The dataset with each frame times its slope plus its intercept. Any other dataset, and one that
 * has been rescaled, is returned as it is. Attributes that speak of stored values are dropped.
 */
export function rescaled(dataset: Dataset): Dataset {
  const {
    rescaleSlope,
    rescaleIntercept,
    frameSlopes,
    frameIntercepts,
    paddingValue: _,
    ...attributes
  } = dataset.attributes;
  const slopes = numbersIn(frameSlopes ?? rescaleSlope ?? 1);
  const intercepts = numbersIn(frameIntercepts ?? rescaleIntercept ?? 0);
  const changes = slopes.some((slope) => slope !== 1) || intercepts.some(Boolean);
  // An HDF5 dataset may have attributes of any name, but DICOM always has this one.
  if (!changes || attributes.photometric === undefined) return dataset;

  return {
    ...dataset,
    dtype: /^(u?int(8|16)|float32)$/.test(dataset.dtype) ? 'float32' : 'float64',
    attributes,
    async read(spans) {
      const stored = await dataset.read(spans);
      const [first, end] = spans?.[0] ?? [0, dataset.shape[0]];
      const perFrame = stored.length / (end - first);
      return stored.map((value, i) => {
        const frame = first + Math.floor(i / perFrame);
        return value * (slopes[frame] ?? slopes[0]) + (intercepts[frame] ?? intercepts[0]);
      });
    },
  };
}

const numbersIn = (list: string | number) => String(list).split(' ').map(Number);
