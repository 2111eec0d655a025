/** The MAT files of the Finnish Inverse Problems Society and the Helsinki Tomography Challenge. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { longAxes } from '../files/shapes.ts';
import { finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { lengthsByName } from './generic.ts';

export async function helsinkiMetadata(
  file: DataFile,
  data: Dataset,
  { binSize, sourceDetector }: Metadata,
): Promise<Metadata> {
  const length = lengthsByName(file, data);
  const sourceOrigin = await length(/^distancesourceorigin$/, 1);
  if (!sourceOrigin) return {};
  if (!binSize && sourceDetector) {
    // Where the size after binning is absent, its image at the axis still accounts for binning.
    const atAxis = await length(/^effectivepixelsize(post)?$/, 1);
    const value = atAxis && (atAxis.value * sourceDetector.value) / sourceOrigin.value;
    binSize = value
      ? finding(value, 'file', 'It is the effective pixel size times the magnification.')
      : await length(/^pixelsize$/, 1);
  }
  // The format gives all lengths in mm.
  binSize &&= finding(binSize.value, binSize.origin, binSize.reason);
  const order: Metadata['order'] =
    longAxes(data).length === 3
      ? {
          stack: 'sinograms-last',
          layout: 'bins-views',
          reason: 'The format stores columns, views, rows.',
        }
      : { layout: 'views-bins', reason: 'The format stores one view in each row.' };
  return { helsinki: true, sourceOrigin, binSize, order };
}
