/** A dataset seen as slices of lines, and what it costs to read some of them. */
import type { Dataset } from '../dataFile.ts';

/** One axis of the dataset. One that is absent has no index, and the length 1. */
export interface Axis {
  index?: number;
  length: number;
  /** How many entries along it are read and unpacked together. */
  chunk: number;
}

export interface Slicing {
  dataset: Dataset;
  slice: Axis;
  /** Within a slice, the axis along which values lie further apart in the file. */
  line: Axis;
  sample: Axis;
  /** Each slice is a piece of the file, so nothing is saved by reading several at once. */
  apart: boolean;
}

type Index = number | undefined;

/** `others` are the two axes of a slice, in any order. */
export function slicingOf(dataset: Dataset, slice: Index, others: [Index, Index]): Slicing {
  const { shape, chunks, slowAxis } = dataset;
  const slowFirst = [...shape.keys()].filter((index) => shape[index] > 1);
  if (slowAxis === shape.length - 1) slowFirst.reverse();
  const axisAt = (index: Index): Axis => {
    if (index === undefined) return { length: 1, chunk: 1 };
    // Even of a plain file, single values are not worth reading apart from their neighbours.
    const chunk = chunks?.[index] ?? (index === slowFirst.at(-1) ? shape[index] : 1);
    return { index, length: shape[index], chunk: Math.min(chunk, shape[index]) };
  };
  const place = (index: Index) => slowFirst.indexOf(index ?? -1);
  const [line, sample] = others
    .map(axisAt)
    .toSorted((a, b) => place(a.index) - place(b.index) || (a.index ?? -1) - (b.index ?? -1));
  const apart = place(slice) === 0 && axisAt(slice).chunk === 1;
  return { dataset, slice: axisAt(slice), line, sample, apart };
}

export const chunkOf = ({ slice }: Slicing, index: number) => Math.floor(index / slice.chunk);

export const valuesPerSlice = ({ line, sample }: Slicing) => line.length * sample.length;
