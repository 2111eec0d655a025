/** Columns at the ends of the detector that a collimator or a slit keeps in the shade. */
import { extent, quantile } from '../../core/vector.ts';
import { counted } from '../findings.ts';
import type { StoredSlice } from '../storedSlices.ts';
import { note, type ScanWarning } from '../warnings.ts';
import { endLevels } from './air.ts';
import { binColumns, columnOf, fewerViews, levelOf, mean, median, noiseOf, viewOf, type Plane } from './plane.ts';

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
  const beam = flat?.map((level, j) => level - (dark?.[j] ?? 0) || 0);
  const inFlat = beam ? bothEnds((from) => unusableStart(from(beam))) : NO_BORDERS;
  if (inFlat[0] + inFlat[1] > 0) return inFlat;

  const sample = fewerViews(raw, 48);
  const { values, columns } = sample;
  values.forEach((value, i) => {
    values[i] = (value - (dark?.[i % columns] ?? 0)) / (beam?.[i % columns] ?? 1);
  });
  const [dim, usual, bright] = [0, 1, 2].map(() => new Float64Array(columns));
  for (let j = 0; j < columns; j++) {
    const sorted = columnOf(sample, j).filter(Number.isFinite).toSorted();
    const at = (share: number) => sorted[Math.floor(share * sorted.length)] ?? 0;
    [dim[j], usual[j], bright[j]] = [at(0.25), at(0.5), at(0.9)];
  }
  const borders = bothEnds((from) => shadeAtStart(from(usual), from(dim), from(bright)));
  const lit = columns - borders[0] - borders[1];
  if (lit === columns || lit < Math.max(16, columns / 8)) return NO_BORDERS;
  // With nothing in the light, the shade is the object.
  return darkens(litPart(sample, borders)) ? borders : NO_BORDERS;
}

function bothEnds(atStart: (from: (row: Float64Array) => Float64Array) => number): Borders {
  return [atStart((row) => row), atStart((row) => row.toReversed())];
}

/** Whether most views have a part that is clearly darker than the open beam. */
function darkens(plane: Plane): boolean {
  const binned = binColumns(plane, Math.ceil(plane.columns / 48));
  const views = Array.from({ length: plane.views }, (_, view) => viewOf(binned, view));
  const darkest = median(views.map((view) => extent(view)[0]));
  return darkest < 0.98 * levelOf(binned, 0.75) - 4 * noiseOf(binned);
}

/** The columns before the open beam. `dim` and `bright` bound what most views have in each. */
function shadeAtStart(usual: Float64Array, dim: Float64Array, bright: Float64Array): number {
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
    const swing = (j: number) => bright[j] - dim[j];
    const own = mean(open.map((_, j) => swing(start + j)));
    const steady =
      own < 0.35 * level &&
      usual.subarray(0, start).every((_, j) => swing(j) < 2 * own + 0.2 * (level - shade));
    return steady ? start : 0;
  }
  return 0;
}

/** The columns at the start of a flat that are shaded, and so dark that it cannot correct them. */
function unusableStart(beam: Float64Array): number {
  const full = quantile(beam, 0.9);
  const width = beam.findIndex((level) => level > USABLE * full);
  // A beam that fades towards its edges has no step.
  const beyond = beam[width + Math.ceil((SOFTEST / 4) * beam.length)];
  return width > 0 && beyond > 2 * USABLE * full && beam[0] < (USABLE / 2) * full ? width : 0;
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
