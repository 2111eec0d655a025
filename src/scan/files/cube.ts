/** An array read as slices of views × columns, whatever the order of its axes. */
import type { Dataset, Span } from '../../io/dataFile.ts';
import { stridesOf } from '../../io/dataset.ts';

/** Indices into the dataset's shape. An axis that is absent has length 1. */
export interface Axes {
  view?: number;
  slice?: number;
  column: number;
}

export interface Cube {
  axes: Axes;
  views: number;
  slices: number;
  columns: number;
  /** A new array, views × columns. */
  read(slice: number): Promise<Float32Array>;
}

/** The most values read ahead at once. */
const SLAB_VALUES = 2 ** 23;

interface Slab {
  axis?: number;
  span: Span;
  values: Promise<ArrayLike<number>>;
}
/** Kept by dataset, so that a change of angles or layout reads nothing again. */
const slabs = new WeakMap<Dataset, Slab>();

export function createCube(dataset: Dataset, axes: Axes): Cube {
  const lengthOf = (axis?: number) => (axis === undefined ? 1 : dataset.shape[axis]);
  const [views, slices, columns] = [axes.view, axes.slice, axes.column].map(lengthOf);

  /**
   * One slice of a stack of projections touches every file or compressed chunk, so neighbours are
   * read with it: always in a small stack, and in a large one once slices are asked for in a row.
   */
  function slabWith(slice: number): Slab {
    const last = slabs.get(dataset);
    const [start, end] = last && last.axis === axes.slice ? last.span : [NaN, NaN];
    if (last && start <= slice && slice < end) return last;
    const depth = Math.max(1, Math.floor(SLAB_VALUES / (views * columns)));
    const inRow = slice >= end && slice < end + depth;
    const span: Span =
      slices <= depth / 2 ? [0, slices] : [slice, Math.min(slices, slice + (inRow ? depth : 1))];
    const values = dataset.read(dataset.shape.map((_, i) => (i === axes.slice ? span : undefined)));
    const slab = { axis: axes.slice, span, values };
    slabs.set(dataset, slab);
    values.catch(() => slabs.delete(dataset));
    return slab;
  }

  async function read(slice: number): Promise<Float32Array> {
    const slab = slabWith(slice);
    const [start, end] = slab.span;
    const stored = await slab.values;
    const strides = stridesOf(dataset.shape.map((n, i) => (i === axes.slice ? end - start : n)));
    const [viewStep, sliceStep, columnStep] = [axes.view, axes.slice, axes.column].map((axis) =>
      axis === undefined ? 0 : strides[axis],
    );
    const plane = new Float32Array(views * columns);
    for (let view = 0, i = 0; view < views; view++) {
      const at = view * viewStep + (slice - start) * sliceStep;
      for (let column = 0; column < columns; column++)
        plane[i++] = stored[at + column * columnStep];
    }
    return plane;
  }

  return { axes, views, slices, columns, read };
}
