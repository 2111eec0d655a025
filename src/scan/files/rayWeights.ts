/** The user's weight for each ray, from a file of its own or from beside the projections. */
import { InputError, quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { brief, listed } from '../findings.ts';
import { createCube, type Cube } from './cube.ts';
import type { Inputs } from './inputs.ts';
import { soundsLikeWeights } from './names.ts';
import { filesNamed } from './places.ts';
import { findDataset, longAxes, shapeText, withoutColour } from './shapes.ts';

export interface RayWeights {
  name: string;
  /** Has the views and columns of the data, and either its slices or one for all of them. */
  cube: Cube;
}

/** `data` is the scan's dataset as stored, and `cube` the way that it is read. */
export function findRayWeights(
  name: string,
  inputs: Inputs,
  data: Dataset,
  cube: Cube,
): RayWeights {
  const { axes } = cube;
  const whole = longAxes(data);
  const forms = axes.slice === undefined ? [whole] : [whole, whole.filter((a) => a !== axes.slice)];
  const lengths = (of: Dataset, some: number[]) => some.map((axis) => of.shape[axis]).join(' × ');
  const formOf = (dataset: Dataset) =>
    forms.find((form) => lengths(data, form) === lengths(dataset, longAxes(dataset)));

  const isScan = filesNamed(name, [...inputs.roles.keys()])[0]?.name === inputs.file.name;
  const file = inputs.weights ?? (isScan ? inputs.file : undefined);
  const dataset = file ? pickWeights(file, data, formOf) : findDataset(inputs.file, name);
  if (!dataset) {
    throw new InputError(
      `The ray weights ${quote(name)} are neither an opened file nor a dataset of the scan. Check the name, and open the file together with the scan.`,
    );
  }
  if (dataset === data) {
    throw new InputError(`${quote(name)} is the scan itself, and cannot be its ray weights too.`);
  }
  const form = formOf(dataset);
  if (!form) {
    const oneSlice = forms[1] ? `, and one slice of it ${lengths(data, forms[1])}` : '';
    throw new InputError(
      `The ray weights ${quote(name)} have ${shapeText(dataset)} values, but the scan has ${shapeText(withoutColour(data))}${oneSlice}. Give one weight for each value, with the axes in the same order.`,
    );
  }
  const own = (axis = -1) => longAxes(dataset)[form.indexOf(axis)];
  const ownAxes = { view: own(axes.view), slice: own(axes.slice), column: own(axes.column) };
  return { name, cube: createCube(withoutColour(dataset), ownAxes) };
}

/** Of a file's arrays, the one that is called weights, or else the one that has a fitting shape. */
function pickWeights(file: DataFile, data: Dataset, fits: (dataset: Dataset) => unknown): Dataset {
  if (file.datasets.length === 1) return file.datasets[0];
  const others = file.datasets.filter((dataset) => dataset !== data);
  const named = others.filter(soundsLikeWeights);
  const fitting = (named.length > 0 ? named : others).filter(fits);
  if (fitting.length === 1 || named.length === 1) return fitting[0] ?? named[0];
  throw new InputError(
    `It is not clear which of ${listed(others.map(({ name }) => name))} in ${quote(file.name)} holds the ray weights. Give them the shape of the scan, and call them “weights”.`,
  );
}

/** The weights of one slice, with a row for each of `frames`. */
export async function readRayWeights({ name, cube }: RayWeights, slice: number, frames: number[]) {
  const { slices, columns } = cube;
  const stored = await cube.read(slices > 1 ? slice : 0);
  const weights = new Float32Array(frames.length * columns);
  for (const [row, frame] of frames.entries()) {
    const view = stored.subarray(frame * columns, (frame + 1) * columns);
    const bad = view.findIndex((weight) => !(weight >= 0 && weight < Infinity));
    if (bad >= 0) {
      const inSlice = slices > 1 ? `slice ${slice}, ` : '';
      throw new InputError(
        `The ray weights ${quote(name)} hold ${brief(view[bad])} in ${inSlice}view ${frame}, column ${bad}. A weight must be finite and not negative; 0 leaves a ray out.`,
      );
    }
    weights.set(view, row * columns);
  }
  return weights;
}
