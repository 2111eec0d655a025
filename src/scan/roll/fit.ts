/** The least of a misfit that is a sum of parts, and from the parts' disagreement its error. */
import { clamp } from '../../core/clamp.ts';
import { total, type Vector } from '../../core/vector.ts';
import { vertex } from '../centre/estimate.ts';
import { mean } from '../prepare/plane.ts';

export interface Fit {
  at: number;
  /** One standard deviation, of noise and of any other fault that differs between the parts. */
  error: number;
}

export const UNKNOWN: Fit = { at: 0, error: Infinity };

/** Goes downhill from `start` in steps, at most `reach` far, and ends on the vertex of a parabola. */
export function descend(
  parts: (x: number) => Float64Array,
  start: number,
  step: number,
  reach: number,
): Fit {
  const around = (x: number, apart: number) => [x - apart, x, x + apart].map(parts);
  let at = start;
  let three = around(at, step);
  while (Math.abs(at - start) < reach) {
    const [before, here, after] = three.map(mean);
    if (!(Math.min(before, after) < here)) break;
    at += before < after ? -step : step;
    three =
      before < after
        ? [parts(at - step), three[0], three[1]]
        : [three[1], three[2], parts(at + step)];
  }
  const offsetOf = () => clamp(vertex(three.map(mean), 1).offset, -1, 1);
  at += step * offsetOf();
  three = around(at, step / 2);
  const offset = offsetOf();
  const curvature = three[1].length * vertex(three.map(mean), 1).curvature;
  const [before, here, after] = three;
  // Leaving a part out would move the vertex by its slope there, over the curvature of the rest.
  const moves = here.map((own, i) => {
    const bend = before[i] - 2 * own + after[i];
    const slope = (after[i] - before[i]) / 2 + offset * bend;
    return slope / Math.max(curvature - bend, curvature / 8);
  });
  const error = curvature > 0 ? (step / 2) * Math.hypot(...moves) : Infinity;
  return { at: at + (step / 2) * offset, error };
}

/** The mean of independent fits, each weighted by how sure it is. */
export function combine(fits: Fit[]): Fit {
  const weights = fits.map(({ error }) => 1 / Math.max(error, 1e-6) ** 2);
  const sum = total(weights);
  if (!(sum > 0)) return UNKNOWN;
  return { at: total(fits.map(({ at }, i) => at * weights[i])) / sum, error: 1 / Math.sqrt(sum) };
}

/** Passes of the binomial filter over values `step` apart, in place. Lines of `length` keep their ends. */
export function blur(values: Vector, step: number, length: number, passes: number): void {
  for (let pass = 0; pass < passes; pass++) {
    const from = values.slice();
    for (let line = 0; line < values.length; line += step * length) {
      for (let i = line + step; i < line + step * (length - 1); i++)
        values[i] = (from[i - step] + 2 * from[i] + from[i + step]) / 4;
    }
  }
}

/**
 * A value between samples `step` apart, `t` from the nearest, by a quadratic B-spline. Unlike linear
 * interpolation it blurs alike at every `t`, so that noise favours no position.
 */
export function splineAt(values: Float32Array, nearest: number, step: number, t: number): number {
  const [before, here, after] = [values[nearest - step], values[nearest], values[nearest + step]];
  return here + 0.5 * (t * (after - before) + (t * t + 0.25) * (before - 2 * here + after));
}
