/** A large stack thinned along every axis, on which another order of the axes is tried before it is read. */
import type { Dataset, Span } from '../../io/dataFile.ts';
import { createDataset, gather, shapeOfBox, stridesOf } from '../../io/dataset.ts';
import { countOf } from '../../io/sizes.ts';
import { createCube } from '../files/cube.ts';
import { detectorArea } from '../files/detectorArea.ts';
import type { Plan } from '../files/plan.ts';
import { longAxes, sizeOf } from '../files/shapes.ts';
import { remember } from '../memo.ts';

/** A smaller stack is held whole, so any order of it is quick to read. */
const LARGE = 2 ** 22;
/** About how many entries are kept along the axis that is slow to read, and along the others. */
const KEPT = { slow: 32, other: 64 };

export interface Thumbnail {
  data: Dataset;
  /** For each axis, every how many entries one is kept. */
  steps: number[];
}

/** Nothing is read until its values are. Undefined for an array that needs none. */
export function thumbnailOf(whole: Dataset): Thumbnail | undefined {
  const long = longAxes(whole);
  if (long.length < 3 || sizeOf(whole) <= LARGE) return undefined;
  const slow = long.find((axis) => axis === whole.slowAxis) ?? long[0];
  const steps = whole.shape.map((length, axis) =>
    Math.max(1, Math.floor(length / (axis === slow ? KEPT.slow : KEPT.other))),
  );
  const shape = whole.shape.map((length, axis) => Math.ceil(length / steps[axis]));
  const layer = shape.with(slow, 1).map((length): Span => [0, length]);
  const from = stridesOf(whole.shape.with(slow, 1)).map((stride, axis) => stride * steps[axis]);

  const size = countOf(shapeOfBox(layer));
  const load = remember(async () => {
    const layers = new Float32Array(shape[slow] * size);
    for (let k = 0; k < shape[slow]; k++) {
      const at: Span = [k * steps[slow], k * steps[slow] + 1];
      const stored = await whole.read(shape.map((_, axis) => (axis === slow ? at : undefined)));
      gather(stored, layer, from, layers.subarray(k * size));
    }
    return layers;
  });
  const strides = stridesOf(shapeOfBox(layer)).with(slow, size);
  const data = createDataset({ name: whole.name, shape, dtype: whole.dtype }, async (box) =>
    gather(await load(), box, strides, new Float32Array(countOf(shapeOfBox(box)))),
  );
  return { data, steps };
}

/** The plan's reading of the thumbnail, without flats, darks or anything else that has the full size. */
export function thinnedPlan(plan: Plan, { data, steps }: Thumbnail): Plan {
  const cube = createCube(data, plan.cube.axes);
  const step = steps[cube.axes.view ?? 0];
  const kept = [...plan.frames.keys()].filter((view) => plan.frames[view] % step === 0);
  return {
    data,
    cube,
    area: detectorArea(cube, {}, {}),
    frames: kept.map((view) => plan.frames[view] / step),
    anglesDeg: kept.map((view) => plan.anglesDeg[view]),
    flat: [],
    dark: [],
    metadata: {},
    findings: plan.findings,
    warnings: [],
  };
}
