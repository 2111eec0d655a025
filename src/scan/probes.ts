/** Which slices of a stack to look at, when something is decided for all of them. */
import type { Plan } from './files/plan.ts';
import { binColumns, fewerViews, type Plane } from './prepare/plane.ts';

/** How many slices are looked at for an object. */
const PROBES = 31;

/** The source's plane, the middle slice, the quarters, the eighths and so on, and last both ends. */
export function probeOrder({ cube: { slices }, planeSlice }: Plan): number[] {
  const fractions = [];
  for (let parts = 2; fractions.length < PROBES; parts *= 2) {
    const level = Array.from({ length: parts / 2 }, (_, i) => (2 * i + 1) / parts);
    fractions.push(...level.toSorted((a, b) => Math.abs(a - 0.5) - Math.abs(b - 0.5)));
  }
  const even = fractions.map((fraction) => Math.floor(fraction * slices));
  return [...new Set([planeSlice ?? even[0], ...even, 0, slices - 1])];
}

/**
 * An object moves across the detector as it turns; the profile of the beam and stripes stay put,
 * and flicker moves whole views. What is left without those must be smoother than noise.
 */
export function showsObject(raw: Plane): boolean {
  const { values, views, columns } = binColumns(fewerViews(raw, 64), Math.ceil(raw.columns / 128));
  const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
  const [rowMeans, columnMeans] = [new Float64Array(views), new Float64Array(columns)];
  finite.forEach((value, i) => (rowMeans[Math.floor(i / columns)] += value / columns));
  const level = (i: number) => finite[i] - rowMeans[Math.floor(i / columns)];
  finite.forEach((_, i) => (columnMeans[i % columns] += level(i) / views));
  const rest = (i: number) => level(i) - columnMeans[i % columns];
  let [power, shared, total] = [0, 0, 0];
  for (let i = 1; i < finite.length; i++) {
    power += rest(i) ** 2;
    shared += rest(i) * rest(i - 1);
    total += finite[i] ** 2;
  }
  return power > 1e-10 * total && shared > 0.6 * power;
}
