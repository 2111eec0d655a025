/** Any set of slices in one pass, which reads and unpacks each chunk that they touch once. */
import type { Span } from '../dataFile.ts';
import { gather, shapeOfBox, stridesOf } from '../dataset.ts';
import { MAX_VALUES } from '../sizes.ts';
import { chunkOf, type Slicing } from './slicing.ts';

/** About how many values are read at once. */
const TILE_VALUES = 2 ** 20;
/** Chunks that are long across the tile make it larger. Above this they are unpacked repeatedly. */
const LARGEST_TILE = 2 ** 25;
/** Skipping this few slices saves less than another visit to every frame costs. */
const SMALL_GAP = 4;

/**
 * Gives `take` each slice in parts: whole lines, which begin at the value `offset` of the slice.
 * `values` is overwritten after the call.
 */
export async function readSlices(
  slicing: Slicing,
  slices: readonly number[],
  take: (slice: number, offset: number, values: Float32Array) => void,
): Promise<void> {
  const { dataset, slice, line, sample } = slicing;
  for (const run of runsOf(slicing, slices)) {
    const depth: Span = [run[0], run[run.length - 1] + 1];
    const step = linesPerTile(slicing, depth[1] - depth[0]);
    const part = new Float32Array(step * sample.length);
    for (let first = 0; first < line.length; first += step) {
      const lines = Math.min(step, line.length - first);
      const spans = new Map<number | undefined, Span>([
        [slice.index, depth],
        [line.index, [first, first + lines]],
        [sample.index, [0, sample.length]],
      ]);
      const box = dataset.shape.map((_, index) => spans.get(index) ?? ([0, 1] as const));
      const tile = await dataset.read(box);
      const strides = stridesOf(shapeOfBox(box));
      const [sliceStep, ...steps] = [slice, line, sample].map(({ index }) =>
        index === undefined ? 0 : strides[index],
      );
      const values = part.subarray(0, lines * sample.length);
      const region = [lines, sample.length].map((length): Span => [0, length]);
      for (const one of run) {
        gather(tile.subarray((one - depth[0]) * sliceStep), region, steps, values);
        take(one, first * sample.length, values);
      }
    }
  }
}

/** The slices in order, in groups that are read together. No chunk is in two of them. */
function runsOf(slicing: Slicing, slices: readonly number[]): number[][] {
  const { line, sample } = slicing;
  const deepest = TILE_VALUES / (line.chunk * sample.length);
  const runs: number[][] = [];
  for (const slice of slices.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    const last = run?.at(-1) ?? -Infinity;
    const near = run && slice - last <= SMALL_GAP && slice - run[0] < deepest;
    if (run && (near || chunkOf(slicing, slice) === chunkOf(slicing, last))) run.push(slice);
    else runs.push([slice]);
  }
  return runs;
}

/** A whole number of chunks, unless one is too many. */
function linesPerTile({ slice, line, sample }: Slicing, depth: number): number {
  const perLine = depth * sample.length;
  const oneChunk = slice.chunk * line.chunk * sample.chunk;
  const most = Math.min(MAX_VALUES, Math.max(LARGEST_TILE, oneChunk)) / perLine;
  const chunks = Math.max(1, Math.floor(TILE_VALUES / (perLine * line.chunk)));
  return Math.max(1, Math.floor(Math.min(chunks * line.chunk, most, line.length)));
}
