/** Columns at the ends of the detector that a collimator or a slit keeps in the shade. */
import { extent, quantile } from '../../core/vector.ts';
import { counted } from '../findings.ts';
import type { StoredSlice } from '../storedSlices.ts';
import { note, type ScanWarning } from '../warnings.ts';
import { endLevels } from './air.ts';
import { columnOf, fewerViews, mean, median, viewOf, type Plane } from './plane.ts';

/** How many columns are shaded at the first end, and at the last. */
export type Borders = readonly [number, number];
export const NO_BORDERS: Borders = [0, 0];

/** The shade has at most this share of the beam. */
const SHADE = 0.7;
/** The edge of the shade is at most this share of the lit columns wide. */
const SOFTEST = 0.2;
/** A flat can correct a column that has this share of the beam. */
const USABLE = 0.25;

/**
 * A shade ends at the same column in every view, where the open beam begins: level, and about the
 * brightest of the slice. Line integrals also rise from their ends, but never to a level top.
 */
export function findBorders({ raw, flat, dark }: StoredSlice): Borders {
  if (raw.columns < 24) return NO_BORDERS;
  const sample = fewerViews(raw, 48);
  const [dim, usual, bright] = [0, 1, 2].map(() => new Float64Array(raw.columns));
  for (let j = 0; j < raw.columns; j++) {
    const sorted = columnOf(sample, j).filter(Number.isFinite).toSorted();
    const at = (share: number) => sorted[Math.floor(share * sorted.length)] - (dark?.[j] ?? 0) || 0;
    [dim[j], usual[j], bright[j]] = [at(0.25), at(0.5), at(0.9)];
  }
  const beam = flat?.map((level, j) => level - (dark?.[j] ?? 0) || 0);
  const [left, right] = [false, true].map((mirrored) => {
    const from = (row: Float64Array) => (mirrored ? row.toReversed() : row);
    const inViews = shadeAtStart(from(usual), from(dim), from(bright));
    return beam ? beyondFlat(inViews, from(usual), from(beam)) : inViews;
  });
  const lit = usual.subarray(left, raw.columns - right);
  if (lit.length < Math.max(16, raw.columns / 8)) return NO_BORDERS;
  if (beam && shadeAtStart(beam) + shadeAtStart(beam.toReversed()) > 0) return [left, right];
  // With nothing in the light, the shade is the object.
  const darkest = quantile(dim.subarray(left, raw.columns - right), 0.03);
  return darkest < 0.98 * quantile(lit, 0.9) ? [left, right] : NO_BORDERS;
}

/** The columns before the open beam. `dim` and `bright` bound what most views have in each. */
function shadeAtStart(usual: Float64Array, dim = usual, bright = usual): number {
  const top = quantile(usual, 0.98);
  const shade = usual[0];
  if (!(top > 0 && shade < SHADE * top && shade > -0.05 * top)) return 0;
  const lit = usual.filter((level) => level > shade + 0.1 * (top - shade)).length;
  const rise = usual.findIndex((level) => level > shade + 0.1 * (top - shade));
  const steps = usual.subarray(1).map((level, j) => Math.abs(level - usual[j]));
  for (let start = rise; start <= rise + SOFTEST * lit; start++) {
    const width = Math.ceil(Math.max(4, 0.02 * lit, (start - rise) / 2));
    const open = usual.subarray(start, start + width);
    if (open.length < width) return 0;
    const level = mean(open);
    const [first, last] = [open.subarray(0, width >> 1), open.subarray(width >> 1)].map(mean);
    const [least, most] = extent(open);
    const scatter = Math.min(0.1 * level, 4 * median(steps.subarray(start, start + 4 * width)));
    const isOpen =
      level > Math.max(0.85 * top, shade / SHADE) &&
      Math.abs(last - first) < 0.01 * (level - shade) &&
      most - least < Math.max(0.02 * (level - shade), width > 8 ? scatter : 0.04 * (level - shade));
    if (!isOpen) continue;
    const steady =
      mean(dim.subarray(start, start + width)) > 0.85 * level &&
      mean(bright.subarray(start, start + width)) < 1.2 * level &&
      bright.subarray(0, rise).every((value) => value < (shade + level) / 2);
    return steady ? start : 0;
  }
  return 0;
}

/** Of the shaded columns, those that the flat cannot correct: too dark in it, or not shaded alike. */
function beyondFlat(inViews: number, usual: Float64Array, beam: Float64Array): number {
  const full = quantile(beam, 0.9);
  let width = Math.max(inViews, shadeAtStart(beam));
  const open = usual[width] / beam[width];
  const corrects = (j: number) =>
    beam[j] > USABLE * full && (j >= inViews || usual[j] / beam[j] > 0.95 * open);
  while (width > 0 && corrects(width - 1)) width--;
  return width;
}

export function litPart(plane: Plane, [left, right]: Borders): Plane {
  if (left + right === 0) return plane;
  const columns = plane.columns - left - right;
  const values = new Float32Array(plane.views * columns);
  for (let view = 0; view < plane.views; view++)
    values.set(viewOf(plane, view).subarray(left, left + columns), view * columns);
  return { values, views: plane.views, columns };
}

export function markBorders(plane: Plane, [left, right]: Borders): void {
  for (let view = 0; view < plane.views; view++) {
    viewOf(plane, view).fill(NaN, 0, left).fill(NaN, plane.columns - right);
  }
}

/** Continues each view at the level of its outermost lit columns, which is less noisy than one. */
export function fillBorders(plane: Plane, borders: Borders): void {
  if (borders[0] + borders[1] === 0) return;
  const [left, right] = endLevels(litPart(plane, borders));
  for (let view = 0; view < plane.views; view++) {
    viewOf(plane, view).fill(left[view], 0, borders[0]).fill(right[view], plane.columns - borders[1]);
  }
}

export function bordersNote([left, right]: Borders): ScanWarning[] {
  const places = [
    left > 0 && `the first ${counted(left, 'column')}`,
    right > 0 && `the last ${counted(right, 'column')}`,
  ].filter(Boolean);
  if (places.length === 0) return [];
  return [
    note(`Left out ${places.join(' and ')}, shaded in every view, as by a collimator.`, {
      label: 'Keep them',
      options: { keepBorders: true },
    }),
  ];
}
