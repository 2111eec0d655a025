/** Flat and dark frames, from files of their own or from beside the projections. */
import { InputError, quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { ownPart } from '../conventions/entries.ts';
import { createCube, type Cube } from './cube.ts';
import type { Inputs } from './inputs.ts';
import { DARK_LEAF, FLAT_LEAF } from './pickDataset.ts';
import { filesListed } from './places.ts';
import {
  findDataset,
  largest,
  leafOf,
  longAxes,
  nearest,
  shapeText,
  asMeasured,
} from './shapes.ts';

/** Frames of a cube: those listed, or all. */
export interface Frames {
  cube: Cube;
  indices?: number[];
}

const KINDS = { flat: { leaf: FLAT_LEAF, key: 1 }, dark: { leaf: DARK_LEAF, key: 2 } };

/** What is named comes first, then the scan's own file, then files that are called so. */
export function findReferences(
  kind: 'flat' | 'dark',
  names: string | string[] | undefined,
  inputs: Inputs,
  scan: { data: Dataset; cube: Cube; keys?: number[] },
): Frames[] {
  const { leaf, key } = KINDS[kind];
  const fit = (dataset: Dataset, name = dataset.name) => ({
    cube: alignFrames(asMeasured(dataset), scan.data, scan.cube, `The ${kind} ${quote(name)}`),
  });
  const inFile = ({ datasets, name }: DataFile) => {
    const { channel } = scan.data.attributes;
    const dataset =
      datasets.find((d) => leaf.test(leafOf(d))) ??
      datasets.find((d) => channel !== undefined && d.attributes.channel === channel) ??
      largest(datasets);
    if (!dataset) throw new InputError(`The ${kind} ${quote(name)} holds no numbers.`);
    return fit(dataset, name);
  };

  if (names !== undefined) {
    const unused = new Set(inputs[kind]);
    return filesListed(names, [...inputs.roles.keys()]).flatMap(({ name, files: sources }) => {
      const called = new Set(sources.map((source) => source.name));
      const files = inputs[kind].filter((file) => called.has(file.name));
      if (files.length > 0) return files.filter((file) => unused.delete(file)).map(inFile);
      const dataset = findDataset(inputs.file, name);
      if (dataset) return [fit(dataset)];
      throw new InputError(
        `The ${kind} ${quote(name)} is neither an opened file nor a dataset of the scan. Give it together with the scan.`,
      );
    });
  }
  const indices = indicesOf(scan.keys ?? [], key);
  if (indices.length > 0) return [{ cube: scan.cube, indices }];
  const own = nearest(ownPart(inputs.file, scan.data).datasets, leaf, scan.data);
  return own ? [fit(own)] : inputs[kind].map(inFile);
}

export function indicesOf(keys: readonly number[], key: number): number[] {
  return keys.flatMap((value, index) => (value === key ? [index] : []));
}

/** One frame has the shape of the data without its views; several have one more axis. */
function alignFrames(frames: Dataset, data: Dataset, { axes }: Cube, subject: string): Cube {
  const wanted = longAxes(data).filter((axis) => axis !== axes.view);
  const own = longAxes(frames);
  const likeData = own[longAxes(data).indexOf(axes.view ?? 0)];
  for (const view of [undefined, likeData, ...own]) {
    const rest = own.filter((axis) => axis !== view);
    const fits = rest.every((axis, i) => frames.shape[axis] === data.shape[wanted[i]]);
    if (fits && rest.length === wanted.length) {
      const slice = axes.slice === undefined ? undefined : rest[wanted.indexOf(axes.slice)];
      return createCube(frames, { view, slice, column: rest[wanted.indexOf(axes.column)] });
    }
  }
  const frame = wanted.map((axis) => data.shape[axis]).join(' × ');
  throw new InputError(
    `${subject} has ${shapeText(frames)} values, but one projection has ${frame}. Give frames of the same detector area.`,
  );
}
