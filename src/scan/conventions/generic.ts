/** What any file with named arrays says through the usual names. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { isScalar, nearest } from '../files/shapes.ts';
import type { Metadata } from '../metadata.ts';
import { lengthOf } from './quantities.ts';

/** Reads the single length of a name. With no unit it counts as `unitless` mm, or as absent. */
export const lengthsByName =
  ({ datasets }: DataFile, data: Dataset) =>
  (leaf: RegExp, unitless?: number) =>
    lengthOf(nearest(datasets.filter(isScalar), leaf, data), unitless);

export async function genericMetadata(file: DataFile, data: Dataset): Promise<Metadata> {
  const length = lengthsByName(file, data);
  return {
    sourceOrigin: await length(/^(sourceorigin|sod|dso)$/, 1),
    sourceDetector: await length(/^((distance)?sourcedetector|sdd|dsd)$/, 1),
    binSize: (await length(/^(pixelsizepost|binsize)$/, 1)) ?? (await length(/^xpixelsize$/)),
    rowSize: await length(/^ypixelsize$/),
  };
}
