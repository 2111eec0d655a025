/** An array read as slices of views × columns, whatever the order of its axes. */
import type { Dataset, Span } from '../../io/dataFile.ts';
import { gather } from '../../io/dataset.ts';
import { readAheadOf, type ReadAhead } from '../../io/slices/readAhead.ts';
import { readSlices } from '../../io/slices/readSlices.ts';
import { slicingOf } from '../../io/slices/slicing.ts';

/** Indices into the dataset's shape. An axis that is absent has length 1. */
export interface Axes {
  view?: number;
  slice?: number;
  column: number;
}

/** A row of a frame, or else a column, numbered as it is stored. `values` must not be kept. */
export type TakeLine = (view: number, line: number, values: Float32Array, isRow: boolean) => void;

export interface Cube {
  axes: Axes;
  views: number;
  slices: number;
  columns: number;
  /** A new array, views × columns. */
  read(slice: number): Promise<Float32Array>;
  /** The whole frames of these views, in one pass. */
  readFrames(views: readonly number[], take: TakeLine): Promise<void>;
  /** Where the slices come from, and the number that each has there. */
  source: ReadAhead;
  sourceSlice(slice: number): number;
}

export function createCube(dataset: Dataset, axes: Axes): Cube {
  const lengthOf = (axis?: number) => (axis === undefined ? 1 : dataset.shape[axis]);
  const [views, slices, columns] = [axes.view, axes.slice, axes.column].map(lengthOf);
  const slicing = slicingOf(dataset, axes.slice, [axes.view, axes.column]);
  const source = readAheadOf(slicing);
  const whole = [views, columns].map((length): Span => [0, length]);
  const byView = (stored: ArrayLike<number>) =>
    slicing.sample.index === axes.column
      ? new Float32Array(stored)
      : (gather(stored, whole, [1, views], new Float32Array(views * columns)) as Float32Array);
  const read = (slice: number) => source.read(slice, byView);
  function readFrames(wanted: readonly number[], take: TakeLine) {
    const byFrame = slicingOf(dataset, axes.view, [axes.slice, axes.column]);
    const { length, index } = byFrame.sample;
    return readSlices(byFrame, wanted, (view, offset, values) => {
      for (let at = 0; at < values.length; at += length)
        take(view, (offset + at) / length, values.subarray(at, at + length), index === axes.column);
    });
  }
  return { axes, views, slices, columns, read, readFrames, source, sourceSlice: (slice) => slice };
}
