/**
 * Zingers: pixels that a stray photon or particle has hit in one frame. A small feature of the
 * object is as narrow, but the views before and after show it too, near the same column.
 */
import { extent, quantile, total } from '../../core/vector.ts';
import { counted } from '../findings.ts';
import { note, type ScanWarning } from '../warnings.ts';
import { mean, median, noiseOf, spread, type Plane } from './plane.ts';

/** The widest zinger, in columns. */
const WIDEST = 3;
const SIGMAS = 8;
/** A zinger is this many times what a neighbouring view has to show for it. */
const MARGIN = 3;
/** How far a trace may jump between views that are not aligned, in columns. */
const SLACK = 8;
const PASSES = 6;
/** The least dip, as a share of the line integrals' range, where it ends above the open beam, and below. */
const [ABOVE_AIR, BELOW_AIR] = [0.08, 0.3];

/** What a zinger does to a value: it raises counts, and so lowers their line integrals. */
export type Sense = 1 | -1;

/**
 * Sets the zingers to NaN, and counts them. Dense features raise line integrals as bright ones
 * raise emission counts, so a raised value must be twice as high as all the rest. The values'
 * range counts as at least `leastRange`.
 */
export function markZingers(
  plane: Plane,
  anglesDeg: readonly number[],
  sense: Sense,
  leastRange = 0,
): number {
  const found = findZingers(plane, anglesDeg, sense, leastRange);
  for (const i of found) plane.values[i] = NaN;
  return found.length;
}

/** The stored values with NaN for those zingers that outshine everything; the same if none does. */
export function withoutGlare(raw: Plane, anglesDeg: readonly number[]): Plane {
  const found = findZingers(raw, anglesDeg, 1);
  if (found.length === 0) return raw;
  const values = raw.values.slice();
  for (const i of found) values[i] = NaN;
  return { ...raw, values };
}

export function zingersNote(inViews: number, inFrames: number): ScanWarning[] {
  const places = [
    inViews > 0 && `${counted(inViews, 'zinger')} in the views`,
    inFrames > 0 && `${counted(inFrames, 'zinger')} in the flats and darks`,
  ].filter(Boolean);
  if (places.length === 0) return [];
  const warning = note(
    `Left out ${places.join(' and ')}: lone pixels far brighter than their neighbours.`,
    { label: 'Keep them', options: { keepZingers: true } },
  );
  return [{ ...warning, repaired: { what: 'zinger', count: inViews + inFrames } }];
}

function findZingers(
  plane: Plane,
  anglesDeg: readonly number[],
  sense: Sense,
  leastRange = 0,
): number[] {
  const { values, views, columns } = plane;
  if (views < 8 || columns < 16) return [];
  const { low, high, whole } = bulkOf(plane);
  const [range, top] = [Math.max(high - low, leastRange), sense > 0 ? high : -low];
  // Where most values are 0, the noise of whole counts goes unseen.
  const noise = Math.max(noiseOf(plane), whole ? 2 : 0);
  const least =
    sense > 0
      ? Math.max(2 * SIGMAS * noise, range, top)
      : Math.max(SIGMAS * noise, ABOVE_AIR * range);
  const found = new Set<number>();

  /** Part of a view, signed so that zingers point up, and without bad values and known zingers. */
  function stretch(view: number, column: number, reach: number): number[] {
    const part = [];
    const end = view * columns + Math.min(columns, column + reach + 1);
    for (let i = view * columns + Math.max(0, column - reach); i < end; i++) {
      if (Number.isFinite(values[i]) && !found.has(i)) part.push(sense * values[i]);
    }
    return part;
  }

  function isZinger(i: number): boolean {
    const [view, column, value] = [Math.floor(i / columns), i % columns, sense * values[i]];
    const own = stretch(view, column, WIDEST);
    const height = value - median(own);
    if (!(height > least)) return false;
    const others = [view > 0 ? view - 1 : 2, view < views - 1 ? view + 1 : view - 2];
    // Where few photons arrive, the noise is larger than elsewhere and its logarithm has a long tail.
    const [before, after] = others.map((k) => stretch(k, column, WIDEST));
    if (height < 6 * median(before.map((other, j) => Math.abs(other - after[j])))) return false;
    const turn = Math.max(
      180 / views,
      ...others.map((k) => Math.abs(anglesDeg[k] - anglesDeg[view])),
    );
    const travel = Math.ceil((columns * turn * Math.PI) / 180);
    const atEnd = Math.min(column, columns - 1 - column) < travel;
    // A trace runs on through two views, of which one alone may hold another zinger. At the ends
    // of the detector it may do so in one direction only.
    const onward = [-1, 1].map((step) => [view + step, view + 2 * step]);
    const pairs = [others, ...(atEnd ? onward.filter(([, k]) => k >= 0 && k < views) : [])];
    const shown = (reach: number, measure: (part: number[]) => number) => {
      const inView = (k: number) =>
        measure(stretch(k, column, reach + (Math.abs(k - view) - 1) * travel));
      return Math.max(...pairs.map((pair) => Math.min(...pair.map(inView))));
    };

    const wide = travel + SLACK;
    if (value - top > least) {
      const aboveTop = (part: number[]) =>
        total(part.map((other) => Math.max(0, other - top - 3 * noise)));
      if (value - top > MARGIN * shown(wide, aboveTop)) {
        if (height > MARGIN * shown(wide, (part) => narrowPeak(part, noise))) return true;
      }
    }
    if (sense > 0 || height < BELOW_AIR * Math.max(range, high)) return false;
    // A crack is bright in the one view that sees it end-on, but it adds nothing to the view's sum.
    const reach = travel + 2;
    const [here, ...beside] = [view, ...others].map((k) => mean(stretch(k, column, reach)));
    const length = stretch(view, column, reach).length;
    const gain = length * (here - mean(beside));
    if (!(gain > Math.max(0.7 * height, 5 * noise * Math.sqrt(1.5 * length)))) return false;
    return height > MARGIN * shown(reach, (part) => relief(part, noise));
  }

  let left: number[] = [];
  for (let view = 0; view < views; view++) addSpikes(left, plane, view, sense, least);
  // A zinger between two others comes to light once they are gone.
  for (let pass = 0; pass < PASSES && left.length > 0; pass++) {
    const hits = left.filter(isZinger);
    for (const i of hits) found.add(i);
    left = hits.length > 0 ? left.filter((i) => !found.has(i)) : [];
  }
  return [...found];
}

/** The values that stand out by `least` from both sides in their view, and from a view beside it. */
function addSpikes(found: number[], plane: Plane, view: number, sense: Sense, least: number) {
  const { values, views, columns } = plane;
  const before = view > 0 ? -columns : columns;
  const after = view < views - 1 ? columns : -columns;
  for (let column = 0, i = view * columns; column < columns; column++, i++) {
    const level = sense * values[i] - least;
    if (!(level > sense * values[i + before] || level > sense * values[i + after])) continue;
    const left = column < WIDEST ? WIDEST : -WIDEST;
    const right = column + WIDEST < columns ? WIDEST : -WIDEST;
    // One side is enough, as the other may be another zinger; the median decides.
    const stands = level > sense * values[i + left] || level > sense * values[i + right];
    if (stands && level < Infinity) found.push(i);
  }
}

/** The most that two adjacent columns, which share a wire's trace, stand above the background. */
function narrowPeak(part: number[], noise: number): number {
  let peak = 0;
  for (let j = 0; j + 1 < part.length; j++) {
    const sides = [part[j - 2], part[j + 3]].filter(Number.isFinite);
    peak = Math.max(peak, part[j] + part[j + 1] - 2 * Math.max(...sides) - 2 * noise);
  }
  return peak;
}

/**
 * How much of a feature could hide in part of a view: the area of its bumps, or its largest step.
 * It is the area that a thin sheet keeps when it turns from edge-on and its trace spreads.
 */
function relief(part: number[], noise: number): number {
  let [area, step] = [0, 0];
  const floors = [...part];
  for (let j = 1; j < part.length; j++) floors[j] = Math.min(part[j], floors[j - 1]);
  for (let j = part.length - 1, floor = Infinity; j > 0; j--) {
    floor = Math.min(floor, part[j]);
    area += Math.max(0, part[j] - Math.max(floor, floors[j]) - 4 * noise);
    step = Math.max(step, Math.abs(part[j] - part[j - 1]));
  }
  return Math.max(area, step);
}

/** The range of the values, from medians of three views, which no zinger survives. */
function bulkOf(plane: Plane): { low: number; high: number; whole: boolean } {
  const { values, columns } = plane;
  const views = spread(plane.views - 2, Math.max(4, 2 ** 13 / columns));
  const sample = new Float32Array(views.length * columns);
  views.forEach((view, k) => {
    for (let j = 0, i = view * columns; j < columns; j++, i++) {
      const a = values[i];
      const b = values[i + columns];
      const c = values[i + 2 * columns];
      sample[k * columns + j] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }
  });
  const [low, high] = [quantile(sample, 0.01), quantile(sample, 0.99)];
  const whole = sample.every((value) => !(value % 1));
  // An object of a few specks fills under a hundredth of the views.
  const [least, most] = low < high ? [low, high] : extent(sample);
  return { low: least, high: most, whole };
}
