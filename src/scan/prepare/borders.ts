/** Columns at the ends of the detector that a collimator or a slit keeps in the shade. */
import { select } from '../../core/select.ts';
import { extent } from '../../core/vector.ts';
import { counted } from '../findings.ts';
import type { StoredSlice } from '../storedSlices.ts';
import { note, type ScanWarning } from '../warnings.ts';
import { endMeans } from './air.ts';
import { binColumns, fewerViews, levelOf, median, noiseOf, viewOf, type Plane } from './plane.ts';
import { shadeInFlat, shadeInViews } from './shade.ts';

/** How many columns are shaded at the first end, and at the last. */
export type Borders = readonly [number, number];
export const NO_BORDERS: Borders = [0, 0];

/** A shade ends at the same column in every view, which the edge of an object does not. */
export function findBorders({ raw, flat, dark }: StoredSlice): Borders {
  if (raw.columns < 24) return NO_BORDERS;
  const beam = flat?.map((level, j) => level - (dark?.[j] ?? 0) || 0);
  const inFlat = beam ? bothEnds((from) => shadeInFlat(from(beam))) : NO_BORDERS;
  if (inFlat[0] + inFlat[1] > 0) return inFlat;

  const sample = fewerViews(raw, 48);
  const { values, columns } = sample;
  // Line integrals are seldom whole numbers, and are then 0 in air.
  const whole = values.every((value) => !(value % 1));
  const [dim, usual, bright] = [0, 1, 2].map(() => new Float64Array(columns));
  const column = new Float64Array(sample.views);
  usual.forEach((_, j) => {
    let count = 0;
    for (let i = j; i < values.length; i += columns) {
      values[i] = (values[i] - (dark?.[j] ?? 0)) / (beam?.[j] ?? 1);
      if (Number.isFinite(values[i])) column[count++] = values[i];
    }
    if (count === 0) return;
    dim[j] = select(column, count, Math.floor(0.25 * count));
    usual[j] = select(column, count, Math.floor(0.5 * count));
    bright[j] = select(column, count, Math.floor(0.9 * count));
  });
  const borders = bothEnds((from) => {
    const profile = { dim: from(dim), usual: from(usual), bright: from(bright) };
    return shadeInViews(profile, Boolean(flat ?? dark) || (whole && profile.usual[0] > 0));
  });
  const lit = columns - borders[0] - borders[1];
  if (lit === columns || lit < Math.max(16, columns / 8)) return NO_BORDERS;
  // With nothing in the light, a shade at one end is an object that is half in view.
  return !borders.includes(0) || darkens(litPart(sample, borders)) ? borders : NO_BORDERS;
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
    viewOf(plane, view)
      .fill(NaN, 0, left)
      .fill(NaN, plane.columns - right);
  }
}

/** Continues each view at the level of its outermost lit columns, which is less noisy than one. */
export function fillBorders(plane: Plane, borders: Borders): void {
  if (borders[0] + borders[1] === 0) return;
  const [left, right] = endMeans(litPart(plane, borders));
  for (let view = 0; view < plane.views; view++) {
    viewOf(plane, view)
      .fill(left[view], 0, borders[0])
      .fill(right[view], plane.columns - borders[1]);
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
