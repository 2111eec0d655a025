import { quote } from '../core/errors.ts';
import type { Vector } from '../core/vector.ts';
import { wrongArgument } from './arguments.ts';
import type { ByteSource, Dataset, Span } from './dataFile.ts';
import { vectorFor, type Dtype } from './numbers.ts';
import { Refusal } from './refusal.ts';
import { checkValueCount, countOf } from './sizes.ts';

/** What a reader finds in a file. `openFile` makes a `DataFile` of it. */
export interface Contents {
  format: string;
  datasets: Dataset[];
  text: Record<string, string>;
  warnings: string[];
  linked?: ByteSource[];
  close?: () => void;
}

/** Keys come from the file, so the record has no prototype for them to collide with. */
export const emptyRecord = <Value>(): Record<string, Value> => Object.create(null);

export const emptyContents = (format: string): Contents => ({
  format,
  datasets: [],
  text: emptyRecord(),
  warnings: [],
});

/** Tells the user of an entry that cannot be used; `reason` follows its name. */
export function passOver(contents: Contents, name: string, reason: string): void {
  contents.warnings.push(`${JSON.stringify(name.slice(0, 200))} ${reason}`);
}

export type Description = Omit<Dataset, 'read' | 'attributes'> &
  Partial<Pick<Dataset, 'attributes'>>;

/** A part of an array: one span an axis, none of them empty. */
export type Box = readonly Span[];

export const shapeOfBox = (box: Box) => box.map(([start, end]) => end - start);

/** Checks the spans and the size of each read before `readBox` sees them. */
export function createDataset(about: Description, readBox: (box: Box) => Promise<Vector>): Dataset {
  return {
    attributes: {},
    ...about,
    async read(spans = []) {
      if (!Array.isArray(spans)) {
        throw wrongArgument('The part to read', 'a list of [start, end], one for each axis', spans);
      }
      const box = about.shape.map((length, axis): Span => spans[axis] ?? [0, length]);
      const fits = (span: Span, axis: number) =>
        span.length === 2 &&
        [span[0], span[1]].every(Number.isInteger) &&
        0 <= span[0] &&
        span[0] <= span[1] &&
        span[1] <= about.shape[axis];
      if (spans.slice(box.length).some(Boolean) || !box.every(fits)) {
        throw new Refusal(
          `has no part ${quote(spans)} in ${quote(about.name)}, whose shape is (${about.shape.join(', ')}).`,
        );
      }
      if (countOf(shapeOfBox(box)) === 0) return new Float32Array(0);
      checkValueCount(shapeOfBox(box));
      return readBox(box);
    },
  };
}

/** How far apart neighbours along each axis lie in a row-major array. */
export const stridesOf = (shape: readonly number[]) =>
  shape.map((_, axis) => countOf(shape.slice(axis + 1)));

/** For each row of a box in row-major order, the index of its first value under `strides`. */
export function* rowStarts(box: Box, strides: readonly number[]): Generator<number> {
  const index = box.map(([start]) => start);
  let at = index.reduce((sum, i, axis) => sum + i * strides[axis], 0);
  for (;;) {
    yield at;
    let axis = box.length - 2;
    for (; axis >= 0 && ++index[axis] === box[axis][1]; axis--) {
      at -= (index[axis] - 1 - box[axis][0]) * strides[axis];
      index[axis] = box[axis][0];
    }
    if (axis < 0) return;
    at += strides[axis];
  }
}

/** From this length on, a row is copied faster at once than value by value. */
const LONG_ROW = 32;

/** Copies a box of strided values into a row-major array. */
export function gather(from: ArrayLike<number>, box: Box, strides: readonly number[], to: Vector) {
  const length = shapeOfBox(box).at(-1) ?? 1;
  const step = strides.at(-1) ?? 1;
  let at = 0;
  const whole = step === 1 && length >= LONG_ROW && ArrayBuffer.isView(from);
  for (const start of rowStarts(box, strides)) {
    if (whole) to.set((from as Vector).subarray(start, start + length), at);
    else for (let i = 0; i < length; i++) to[at + i] = from[start + i * step];
    at += length;
  }
  return to;
}

/** A dataset over row-major values that are decoded whole. */
export function wholeDataset(
  about: Description & { dtype: Dtype },
  load: () => Promise<ArrayLike<number>>,
): Dataset {
  return createDataset({ ...about, chunks: about.shape }, async (box) => {
    const values = await load();
    return gather(
      values,
      box,
      stridesOf(about.shape),
      vectorFor(about.dtype, countOf(shapeOfBox(box))),
    );
  });
}

/** Reads a box of an array whose axis `i` is stored as axis `order[i]`, given a reader of that. */
export async function readPermuted(
  box: Box,
  order: readonly number[],
  readBox: (box: Box) => Promise<Vector>,
) {
  const storedBox = box.map((_, axis) => box[order.indexOf(axis)]);
  const stored = await readBox(storedBox);
  const shape = shapeOfBox(box);
  const long = order.filter((_, axis) => shape[axis] > 1);
  if (long.every((axis, i) => i === 0 || axis > long[i - 1])) return stored;
  const whole = shape.map((length): Span => [0, length]);
  const strides = stridesOf(shapeOfBox(storedBox));
  return gather(
    stored,
    whole,
    order.map((axis) => strides[axis]),
    stored.slice(),
  );
}

/** Reads a box of a column-major array, given a reader of its row-major transpose. */
export const readTransposed = (box: Box, readBox: (box: Box) => Promise<Vector>) =>
  readPermuted(box, [...box.keys()].toReversed(), readBox);
