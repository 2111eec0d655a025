/**
 * One slice of a stack of projections touches every file or compressed chunk, so others are read
 * with it: those that the caller has announced, or else those that are likely to follow.
 */
import type { Dataset } from '../dataFile.ts';
import type { Room } from './room.ts';
import { bytesPerSlice, sliceBuffer } from './sliceBuffer.ts';
import { chunkOf, valuesPerSlice, type Slicing } from './slicing.ts';

/** The room of slices that are only likely to be wanted. */
const FOR_GUESSES: Room = { bytes: 2 ** 27 };
/** How many values are read ahead where that costs more reading. A stack of half as many is read whole. */
const AHEAD_VALUES = 2 ** 23;

export type ReadAhead = ReturnType<typeof createReadAhead>;

/** Kept by dataset, so that a change of angles or layout reads nothing again. */
const known = new WeakMap<Dataset, Map<string, ReadAhead>>();

export function readAheadOf(slicing: Slicing): ReadAhead {
  const { dataset, slice, line, sample } = slicing;
  const key = [slice.index, line.index, sample.index].join();
  const ofDataset = known.get(dataset) ?? new Map<string, ReadAhead>();
  const found = ofDataset.get(key) ?? createReadAhead(slicing);
  known.set(dataset, ofDataset.set(key, found));
  return found;
}

function createReadAhead(slicing: Slicing) {
  const [announced, guessed] = [sliceBuffer(slicing), sliceBuffer(slicing)];
  const { length, chunk } = slicing.slice;
  const depth = Math.max(1, Math.floor(AHEAD_VALUES / valuesPerSlice(slicing)));
  let isAnnounced = false;
  let likely: readonly number[] = [];
  let last = NaN;
  let queue: Promise<unknown> = Promise.resolve();

  /** Begins with the slice itself. */
  function guessFrom(slice: number): number[] {
    const span = (start: number, end: number) =>
      Array.from({ length: Math.min(end, length) - start }, (_, i) => start + i);
    if (length <= depth / 2) return [slice, ...span(0, length)];
    const own = chunkOf(slicing, slice);
    if (slice !== last + 1 && likely.includes(slice)) {
      return likely.slice(likely.indexOf(slice)).filter((one) => chunkOf(slicing, one) === own);
    }
    const inRow = slice > last && slice <= last + depth;
    return inRow ? span(slice, Math.max(slice + depth, (own + 1) * chunk)) : [slice];
  }

  function bufferWith(slice: number) {
    const holder = [announced, guessed].find((buffer) => buffer.holds(slice));
    if (holder) return holder;
    if (announced.expects(slice)) return announced;
    guessed.expect(guessFrom(slice), isAnnounced ? announced.spare() : FOR_GUESSES);
    return guessed;
  }

  return {
    bytesPerSlice: bytesPerSlice(slicing),
    /** These slices will be read, in this order. */
    expect(slices: readonly number[], room: Room): void {
      isAnnounced = true;
      queue = queue.then(() => announced.expect(slices, room));
    },
    /** Some of these may be read, in this order. They are kept if they are unpacked anyway. */
    mayWant(slices: readonly number[]): void {
      likely = slices;
    },
    /** `copy` is given the slice's values line after line, and must not keep them. */
    read<Copy>(slice: number, copy: (values: ArrayLike<number>) => Copy): Promise<Copy> {
      const result = queue.then(async () => {
        const values = await bufferWith(slice).read(slice);
        last = slice;
        return copy(values);
      });
      queue = result.then(ignore, ignore);
      return result;
    },
  };
}

function ignore() {}
