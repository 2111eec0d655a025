/**
 * A graphics driver can compute wrongly and report nothing, and may do so only at some sizes. So
 * the very projector or engine that is to be used first works on made-up values, at its full size,
 * and is compared with the CPU. The CPU computes only a few of the views, which keeps this quick.
 */
import { formatPercent } from '../../../core/formatNumber.ts';
import { sinogramLength } from '../../../core/geometry.ts';
import { createRandom } from '../../../core/random.ts';
import { relativeError, type Vector } from '../../../core/vector.ts';
import type { AnyGeometry } from '../../../core/volume/geometry.ts';

/** Relative, in the 2-norm. It leaves room for the rounding of float32 on the largest images. */
export const TOLERANCE = 2e-3;

/** Spread evenly, from the first view to the last. */
const CHECKED_VIEWS = 8;

/** Values from 0 to `top`. Their mean shows a wrong scale, and their noise a wrong place. */
export function madeUp(length: number, top: number, seed: number): Float32Array {
  const random = createRandom(seed);
  return new Float32Array(length).map(() => top * random.uniform());
}

/** The geometry of a few views, and the ways between its data and that of all views. */
export function fewViews<G extends AnyGeometry>(all: G) {
  const views = all.anglesDeg.length;
  const count = Math.min(views, CHECKED_VIEWS);
  const kept = Array.from({ length: count }, (_, i) =>
    Math.round((i * (views - 1)) / Math.max(1, count - 1)),
  );
  const length = sinogramLength(all) / views;
  const viewOf = (data: Vector, view: number) => data.subarray(view * length, (view + 1) * length);
  return {
    geometry: { ...all, anglesDeg: kept.map((view) => all.anglesDeg[view]) },
    pick(data: Vector): Float32Array {
      const few = new Float32Array(count * length);
      kept.forEach((view, i) => few.set(viewOf(data, view), i * length));
      return few;
    },
    /** With zeros in the other views. */
    place(few: Vector): Float32Array {
      const data = new Float32Array(views * length);
      kept.forEach((view, i) => data.set(viewOf(few, i), view * length));
      return data;
    },
  };
}

/** Throws unless `got` is finite throughout, and its `part` is what the CPU gave. */
export function expectSame(
  what: string,
  got: Vector,
  wanted: Vector,
  part: (all: Vector) => Vector = (all) => all,
): void {
  const fault = faultOf(got, part(got), wanted);
  if (fault) throw new Error(`The GPU failed a check against the CPU: its ${what} ${fault}.`);
}

function faultOf(all: Vector, part: Vector, wanted: Vector): string | undefined {
  if (!all.every(Number.isFinite)) return 'holds NaN or infinity';
  const error = relativeError(part, wanted);
  if (error <= TOLERANCE) return undefined;
  return part.some(Boolean) ? `is off by ${formatPercent(error)}` : 'is blank';
}
