/**
 * Whole views as line integrals, without reading any others. It is a quick and rough preparation:
 * it bins before the logarithm, and keeps zingers and stripes.
 */
import { interpolateGaps } from '../../core/fillMasked.ts';
import type { Frames } from '../files/references.ts';
import { isIntensity, type Preparation } from '../options.ts';
import { openBeam } from '../prepare/air.ts';
import { litPart, markBorders } from '../prepare/borders.ts';
import { fewerViews, spread, type Plane } from '../prepare/plane.ts';
import type { Binning } from '../prepare/roll.ts';
import { MAX_TRANSMISSION } from '../prepare/valueKind.ts';
import type { SliceStack } from '../stack.ts';
import { binnedFrames, type WantedFrame } from './binnedFrames.ts';

/** How many frames of flats, and of darks, are averaged. */
const REFERENCES = 8;
/** In how many rows, of all the views, the open beam is sought. */
const LINES = 1000;

export interface Radiographs {
  /** Views × rows × columns. */
  values: Float32Array;
  views: number;
  rows: number;
  columns: number;
  /** The open beam, where it had to be estimated. */
  air?: number;
}

/** `views` count in order of angle. */
export async function readRadiographs(
  stack: SliceStack,
  options: Preparation,
  views: readonly number[],
  binning: Binning,
): Promise<Radiographs> {
  const { plan, shifts } = stack;
  const decided = await stack.decisions(options);
  const { kind, jitter, offset } = decided;
  const [rows, columns] = [plan.cube.slices, plan.cube.columns].map((count, axis) =>
    Math.floor(count / binning[axis]),
  );
  const intensities = isIntensity(kind);
  const wanted = views.map((view): WantedFrame => {
    const across = (shifts.columns?.[view] ?? 0) + (jitter?.[view] ?? 0);
    return { frame: stack.frames[view], moved: [shifts.rows?.[view] ?? 0, across] };
  });
  const frames = await binnedFrames(plan, plan.cube, wanted, binning, intensities ? 0 : -Infinity);

  async function meanOf(all: Frames[], floor?: number): Promise<Float32Array | undefined> {
    if (!decided.useReferences || kind === 'line-integrals') return undefined;
    const some: Float32Array[] = [];
    for (const { cube, indices = [...Array(cube.views).keys()] } of all.slice(0, REFERENCES)) {
      const picked = spread(indices.length, Math.ceil(REFERENCES / all.length));
      const chosen = picked.map((i) => ({ frame: indices[i] }));
      some.push(...(await binnedFrames(plan, cube, chosen, binning, floor)));
    }
    return some[0]?.map((_, i) => some.reduce((sum, frame) => sum + frame[i], 0) / some.length);
  }
  const flat = intensities ? await meanOf(plan.flat, 0) : undefined;
  const dark = await meanOf(plan.dark);

  const values = new Float32Array(views.length * rows * columns);
  frames.forEach((frame, k) => {
    for (let i = 0; i < frame.length; i++) {
      const floor = dark ? dark[i] : offset;
      frame[i] = (frame[i] - floor) / (flat ? flat[i] - floor : 1);
    }
    values.set(frame, k * frame.length);
  });
  const lines: Plane = { values, views: views.length * rows, columns };
  const [left, right] = decided.borders.map((width) => Math.ceil(width / binning[1]));
  markBorders(lines, [left, right]);
  let air: number | undefined;
  if (intensities) {
    let level = flat
      ? 1
      : (decided.air ?? openBeam(litPart(fewerViews(lines, LINES), [left, right])));
    if (kind === 'transmission' && level <= MAX_TRANSMISSION) level = 1;
    else if (!flat && decided.air === undefined) air = level;
    for (let i = 0; i < values.length; i++)
      values[i] = values[i] > 0 && values[i] < Infinity ? Math.log(level / values[i]) : NaN;
  }
  if (values.includes(NaN)) interpolateGaps(values, columns);
  return { values, views: views.length, rows, columns, air };
}

/** One row of all the views. */
export function sinogramOf({ values, views, rows, columns }: Radiographs, row: number): Plane {
  const sinogram = new Float32Array(views * columns);
  for (let view = 0; view < views; view++) {
    const start = (view * rows + row) * columns;
    sinogram.set(values.subarray(start, start + columns), view * columns);
  }
  return { values: sinogram, views, columns };
}
