/** What a self-describing file says about its geometry and the order of its axes. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { finding, type Finding } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import type { Evidence } from './orientation.ts';
import { isScalar, isVector, longAxes, nearest } from './shapes.ts';

const MILLIMETRES: [unit: RegExp, factor: number][] = [
  [/^(m|met(er|re)s?)$/, 1e3],
  [/^cm$/, 10],
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^nm$/, 1e-6],
];

export async function readMetadata(file: DataFile, data: Dataset): Promise<Metadata> {
  const scalars = file.datasets.filter(isScalar);
  async function length(leaf: RegExp, needsUnit = false): Promise<Finding<number> | undefined> {
    const dataset = nearest(scalars, leaf, data);
    if (!dataset) return undefined;
    const unit = String(dataset.attributes.units ?? '').trim();
    const factor = MILLIMETRES.find(([pattern]) => pattern.test(unit))?.[1];
    const value = (await dataset.read())[0] * (factor ?? 1);
    if (!(value > 0 && value < Infinity) || (needsUnit && !factor)) return undefined;
    return finding(value, 'file', `It is read from “${dataset.name}”${factor ? ', in mm' : ''}.`);
  }

  const helsinkiOrigin = await length(/^distancesourceorigin$/);
  const helsinki = helsinkiOrigin !== undefined;
  const sourceOrigin = helsinkiOrigin ?? (await length(/^(sourceorigin|sod|dso)$/));
  const sourceDetector = await length(/^((distance)?sourcedetector|sdd|dsd)$/);
  let binSize = await length(/^(pixelsizepost|binsize)$/);
  if (!binSize && helsinki && sourceDetector) {
    // Where the size after binning is absent, its image at the axis still accounts for binning.
    const atAxis = await length(/^effectivepixelsize(post)?$/);
    const value = atAxis && (atAxis.value * sourceDetector.value) / helsinkiOrigin.value;
    binSize = value
      ? finding(value, 'file', 'It is the effective pixel size times the magnification.')
      : await length(/^pixelsize$/);
  }
  binSize ??= await length(/^xpixelsize$/, true);

  const keys = await readKeys(file, data);
  const order = statedOrder(data, helsinki, keys !== undefined);
  return { binSize, sourceOrigin, sourceDetector, helsinki, keys, order };
}

async function readKeys(file: DataFile, data: Dataset): Promise<number[] | undefined> {
  const lists = file.datasets.filter((d) => isVector(d) && d.shape.includes(data.shape[0]));
  // The control keys also tell alignment frames, as −1, from projections.
  const keys = nearest(lists, /^imagekeycontrol$/, data) ?? nearest(lists, /^imagekey$/, data);
  return keys && Array.from(await keys.read());
}

function statedOrder(data: Dataset, helsinki: boolean, keyed: boolean): Evidence['stated'] {
  const axes = String(data.attributes.axes ?? '');
  const layout = 'views-bins';
  if (/^y[:,]theta[:,]x$/.test(axes)) {
    return { stack: 'sinograms', layout, reason: 'The file lists its axes as y, theta, x.' };
  }
  if (keyed || /^theta[:,]y[:,]x$/.test(axes) || /(exchange|detector)\/data$/.test(data.name)) {
    return {
      stack: 'projections',
      layout,
      reason: 'The format stores one projection after another.',
    };
  }
  if (!helsinki) return undefined;
  return longAxes(data).length === 3
    ? {
        stack: 'sinograms-last',
        layout: 'bins-views',
        reason: 'The format stores columns, views, rows.',
      }
    : { layout, reason: 'The format stores one view in each row.' };
}
