/** Datasets seen without their axes of length 1, and without colour. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { rescaled } from '../../io/dicom/rescale.ts';

/** The axes that hold more than one value, colour channels aside. */
export function longAxes({ shape, colour }: Dataset): number[] {
  const axes = shape.map((_, axis) => axis).slice(0, colour ? -1 : undefined);
  return axes.filter((axis) => shape[axis] > 1);
}

export const isEmpty = ({ shape }: Dataset) => shape.includes(0);
export const isScalar = ({ shape }: Dataset) => shape.every((length) => length === 1);
export const isVector = (dataset: Dataset) => !isEmpty(dataset) && longAxes(dataset).length === 1;
export const isArray = (dataset: Dataset) =>
  !isEmpty(dataset) && [2, 3].includes(longAxes(dataset).length);

export const sizeOf = ({ shape }: Dataset) => shape.reduce((count, length) => count * length, 1);
export const shapeText = ({ shape }: Dataset) => shape.join(' × ') || '1';

export function largest(datasets: readonly Dataset[]): Dataset | undefined {
  return datasets.toSorted((a, b) => sizeOf(b) - sizeOf(a))[0];
}

const partsOf = (name: string) => name.split(/[/.]/).filter(Boolean);

/** The last part of a dataset's path, in lower case and without separators: `datawhite`. */
export function leafOf({ name }: Dataset): string {
  return (partsOf(name).at(-1) ?? '').toLowerCase().replaceAll(/[_\s-]/g, '');
}

/** Of the datasets whose leaf matches, the one nearest to `to` in the file's tree. */
export function nearest(datasets: readonly Dataset[], leaf: RegExp, to: Dataset) {
  const path = partsOf(to.name);
  const shared = ({ name }: Dataset) => partsOf(name).findIndex((part, i) => part !== path[i]);
  return datasets
    .filter((dataset) => dataset !== to && !isEmpty(dataset) && leaf.test(leafOf(dataset)))
    .toSorted((a, b) => shared(b) - shared(a))[0] as Dataset | undefined;
}

/** By its whole path with either separator, or by the end of it where that fits only one. */
export function findDataset({ datasets }: DataFile, name: string): Dataset | undefined {
  const path = (text: string) => `/${partsOf(text).join('/')}`;
  const endings = datasets.filter((dataset) => path(dataset.name).endsWith(path(name)));
  return (
    datasets.find((dataset) => dataset.name === name) ??
    endings.find((dataset) => path(dataset.name) === path(name)) ??
    (endings.length === 1 ? endings[0] : undefined)
  );
}

/** Luminance with the weights of ITU-R BT.709; a last channel of two or four is alpha. */
export function luminance(values: ArrayLike<number>, channels: number): Float32Array {
  const grey = new Float32Array(values.length / channels);
  for (let i = 0, at = 0; i < grey.length; i++, at += channels) {
    grey[i] =
      channels < 3
        ? values[at]
        : 0.2126 * values[at] + 0.7152 * values[at + 1] + 0.0722 * values[at + 2];
  }
  return grey;
}

export function withoutColour(dataset: Dataset): Dataset {
  if (!dataset.colour) return dataset;
  return {
    ...dataset,
    colour: false,
    shape: dataset.shape.slice(0, -1),
    read: async (spans) => luminance(await dataset.read(spans), dataset.shape.at(-1) ?? 1),
  };
}

const measured = new WeakMap<Dataset, Dataset>();

/** One grey value for each pixel, on the scale that the file states. Always the same object, as slices are kept by dataset. */
export function asMeasured(dataset: Dataset): Dataset {
  const found = measured.get(dataset) ?? withoutColour(rescaled(dataset));
  measured.set(dataset, found);
  return found;
}
