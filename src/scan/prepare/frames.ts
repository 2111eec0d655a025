/** The mean flat and dark of a slice, without their zingers. */
import { select } from '../../core/select.ts';
import type { Plan } from '../files/plan.ts';
import type { Frames } from '../files/references.ts';
import { fewerViews, levelOf, median, noiseOf, viewOf, type Plane } from './plane.ts';

export interface References {
  flat?: Float64Array;
  dark?: Float64Array;
  /** How many values of their frames were left out. */
  zingers: number;
}

/** A zinger exceeds what is expected by this share of it, and by this many standard deviations. */
const [LEAST_EXCESS, SIGMAS] = [0.2, 10];

export async function meanFrames(
  plan: Pick<Plan, 'flat' | 'dark'>,
  slice: number,
  raw: Plane,
  keepZingers: boolean,
): Promise<References> {
  const flats = await readFrames(plan.flat, slice);
  const darks = await readFrames(plan.dark, slice);
  let zingers = keepZingers
    ? 0
    : markAmongFrames(flats, 0) + markAmongFrames(darks, darks.length > 1 ? levelOf(raw, 0.5) : 0);
  const [flat, dark] = [flats, darks].map(meanOfFinite);
  if (flat && !keepZingers) zingers += mendFlat(flat, raw);
  return { flat, dark, zingers };
}

async function readFrames(all: Frames[], slice: number): Promise<Float32Array[]> {
  const frames: Float32Array[] = [];
  for (const { cube, indices } of all) {
    const plane = { ...cube, values: await cube.read(slice) };
    for (const frame of indices ?? Array(cube.views).keys()) frames.push(viewOf(plane, frame));
  }
  return frames;
}

function meanOfFinite(frames: Float32Array[]): Float64Array | undefined {
  if (frames.length === 0) return undefined;
  return new Float64Array(frames[0].length).map((_, column) => {
    let sum = 0;
    let count = 0;
    for (let k = 0; k < frames.length; k++) {
      if (!Number.isFinite(frames[k][column])) continue;
      sum += frames[k][column];
      count++;
    }
    return sum / count;
  });
}

/**
 * Sets to NaN what stands far above the same pixel of the other frames, and counts it. A dark's
 * excess matters only beside the `signal` that it is taken from.
 */
function markAmongFrames(frames: Float32Array[], signal: number): number {
  if (frames.length < 2) return 0;
  // The lower median, so that of two frames it is the one without the zinger.
  const pixel = new Float64Array(Math.min(15, frames.length));
  const usual = frames[0].map((_, column) => {
    for (let k = 0; k < pixel.length; k++)
      pixel[k] = Number.isNaN(frames[k][column]) ? Infinity : frames[k][column];
    return select(pixel, pixel.length, (pixel.length - 1) >> 1);
  });
  const columns = usual.length;
  const apart = frames[0].map((value, column) => value - frames[1][column]);
  const noise = noiseOf({ values: apart, views: 1, columns });
  let count = 0;
  const excess = new Float32Array(columns);
  frames.forEach((frame) => {
    for (let column = 0; column < columns; column++) excess[column] = frame[column] - usual[column];
    for (let column = 0; column < columns; column++) {
      const own = excess[column];
      if (!(own > LEAST_EXCESS * Math.max(signal, usual[column]))) continue;
      // Few counts are not normally distributed, and their median deviation may be 0.
      if (!(own > SIGMAS * Math.max(noise, Number.isInteger(own) ? 2 : 0))) continue;
      // A frame under a brighter beam is above the others in the columns around too.
      if (!(own > 4 * Math.abs(around(excess, column)))) continue;
      frame[column] = NaN;
      count++;
    }
  });
  return count;
}

/** A pixel that is bright in the flat alone was hit; a sensitive one is bright in the views too. */
function mendFlat(flat: Float64Array, raw: Plane): number {
  const values = Float32Array.from(flat);
  const noise = noiseOf({ values, views: 1, columns: values.length });
  const views = fewerViews(raw, 32);
  let count = 0;
  values.forEach((value, column) => {
    const usual = around(values, column);
    if (!(usual > 0 && value - usual > Math.max(LEAST_EXCESS * usual, SIGMAS * noise))) return;
    const gain = median(
      Array.from({ length: views.views }, (_, k) => {
        const view = viewOf(views, k);
        return view[column] / around(view, column);
      }),
    );
    if (!(gain > 0 && gain - 1 < (value / usual - 1) / 4)) return;
    flat[column] = usual * gain;
    count++;
  });
  return count;
}

/** The median of the seven columns about this one. */
const around = (row: Float32Array, column: number) =>
  median(row.subarray(Math.max(0, column - 3), column + 4));
