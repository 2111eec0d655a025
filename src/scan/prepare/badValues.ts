/** Finding values that no working detector gives, and filling them in. */
import { interpolateGaps } from '../../core/fillMasked.ts';
import { quantile } from '../../core/vector.ts';
import { counted } from '../findings.ts';
import { fault, note, type ScanWarning } from '../warnings.ts';
import { columnOf, forEachView, levelOf, type Plane } from './plane.ts';

/** Faulty columns come singly or in small groups; a wider band is the object or its shadow. */
const MAX_RUN = 3;

/**
 * In line integrals 0 and −1 are legitimate, so they are marked only where they can be nothing but
 * a flag: −1 far below every other value, and 0 inside the object where air is never exactly 0.
 */
export function markFlags(plane: Plane): void {
  const { values, views, columns } = plane;
  const { zeros, flags, lowest } = countFlags(values);
  if (zeros + flags === 0) return;
  let zeroEnds = 0;
  for (let view = 0; view < views; view++) {
    if (values[view * columns] === 0 || values[(view + 1) * columns - 1] === 0) zeroEnds++;
  }
  const minusOneIsFlag = flags > 0 && flags < 0.1 * values.length && lowest > -0.5;
  const zeroIsRare = zeros > 0 && zeros < 0.02 * values.length && zeroEnds < views / 4;
  const peak = zeroIsRare ? levelOf(plane, 0.99) : NaN;
  const zeroIsFlag = -lowest < 0.2 * peak;
  if (!minusOneIsFlag && !zeroIsFlag) return;
  for (let i = 0; i < values.length; i++) {
    if (minusOneIsFlag && values[i] === -1) values[i] = NaN;
    const inside = i % columns > 0 && i % columns < columns - 1;
    if (
      zeroIsFlag &&
      values[i] === 0 &&
      inside &&
      Math.min(values[i - 1], values[i + 1]) > 0.2 * peak
    ) {
      values[i] = NaN;
    }
  }
}

/** How many values are 0 and how many −1, and the lowest of the others if that is negative. */
function countFlags(values: Float32Array) {
  const found = { zeros: 0, flags: 0, lowest: 0 };
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) found.zeros++;
    else if (values[i] === -1) found.flags++;
    else if (values[i] < found.lowest) found.lowest = values[i];
  }
  return found;
}

/**
 * Marks narrow groups of columns that are stuck: the same in every view, and above or below both
 * neighbours throughout. A round object on the axis has constant columns too, but so are their
 * neighbours, and none is zero inside it.
 */
export function markStuckColumns(plane: Plane): void {
  const { values, views, columns } = plane;
  if (views < 8) return;
  const stuckAt = new Float32Array(columns).map((_, column) =>
    levelOfColumn(values, column, columns),
  );
  let tolerance: number | undefined;
  for (const [start, end] of runs(columns, (a, b) => stuckAt[a] === stuckAt[b])) {
    const level = stuckAt[start];
    if (start === 0 || end === columns || end - start > MAX_RUN) continue;
    if (level > 0 && !Number.isNaN(stuckAt[start - 1]) && !Number.isNaN(stuckAt[end])) continue;
    const [left, right] = [columnOf(plane, start - 1), columnOf(plane, end)];
    const apart = left.map((a, view) => {
      const [fromLeft, fromRight] = [a - level, right[view] - level];
      return fromLeft * fromRight > 0 ? Math.min(Math.abs(fromLeft), Math.abs(fromRight)) : 0;
    });
    tolerance ??= 0.02 * Math.abs(levelOf(plane, 0.99));
    if (quantile(apart, 0.5) > tolerance) markColumns(plane, start, end);
  }
}

/** The one value that a column holds apart from NaN, or NaN if it has several. */
function levelOfColumn(values: Float32Array, column: number, columns: number): number {
  let i = column;
  while (i + columns < values.length && Number.isNaN(values[i])) i += columns;
  const level = values[i];
  for (; i < values.length; i += columns)
    if (values[i] !== level && !Number.isNaN(values[i])) return NaN;
  return level;
}

/** A lone column that fails in one view out of ten is not to be trusted in the others. */
export function markFailingColumns(plane: Plane): void {
  const failures = failuresByColumn(plane);
  const failing = (column: number) => failures[column] >= Math.max(4, plane.views / 10);
  for (const [start, end] of runs(plane.columns, (a, b) => failing(a) && failing(b))) {
    if (end - start <= MAX_RUN) markColumns(plane, start, end);
  }
}

/** Marks the rays that the user has left out, so that what they hold sways no estimate. */
export function markWeightless({ values }: Plane, rayWeights?: Float32Array): void {
  rayWeights?.forEach((weight, i) => weight === 0 && (values[i] = NaN));
}

export function failuresByColumn(plane: Plane): Uint32Array {
  const { values, columns } = plane;
  const failures = new Uint32Array(columns);
  if (!values.includes(NaN)) return failures;
  forEachView(plane, (start, end) => {
    for (let i = start; i < end; i++) if (Number.isNaN(values[i])) failures[i - start]++;
  });
  return failures;
}

/**
 * Interpolates each NaN. Returns the mask of the values that were measured, or undefined if all were.
 */
export function fillGaps({ values, columns }: Plane): Uint8Array | undefined {
  if (!values.includes(NaN)) return undefined;
  const mask = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) mask[i] = Number.isNaN(values[i]) ? 0 : 1;
  interpolateGaps(values, columns);
  return mask;
}

export function badValuesWarning(
  failures: Uint32Array,
  { values, views }: Plane,
  causes: string,
): ScanWarning {
  const count = failures.reduce((sum, n) => sum + n);
  const dead = [...failures.keys()].filter((column) => failures[column] === views);
  const which = `${dead.slice(0, 6).join(', ')}${dead.length > 6 ? ', …' : ''}`;
  const columns =
    dead.length > 0 ? ` They include ${counted(dead.length, 'dead column')} (${which}).` : '';
  const much = count > values.length / 4;
  const most = much
    ? ' That is much of the slice: check the kind of values, the flat and the dark.'
    : '';
  const warning = (much ? fault : note)(
    `Filled in ${counted(count, 'bad value')} of ${values.length} (${causes}) from the neighbours, and left them out of the data term.${columns}${most}`,
  );
  return { ...warning, repaired: { what: 'bad', count } };
}

function markColumns({ values, views, columns }: Plane, start: number, end: number): void {
  for (let view = 0; view < views; view++)
    values.fill(NaN, view * columns + start, view * columns + end);
}

/** The stretches of indices that are joined to their first; an index may fail to join itself. */
function* runs(length: number, joined: (first: number, next: number) => boolean) {
  for (let start = 0; start < length;) {
    let end = start;
    while (end < length && joined(start, end)) end++;
    if (end > start) yield [start, end];
    start = Math.max(end, start + 1);
  }
}
