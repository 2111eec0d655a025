import type { Weights } from '../models/model.ts';
import { stacked } from '../operators/combine.ts';
import { gradientOperator } from '../operators/gradient.ts';
import { kindOf, type Backprojector, type ProjectorFactory } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { pairOf, type SaddleProblem } from '../solvers/primalDual.ts';
import { applyMask } from '../vector.ts';
import { boxProx, quadraticProx } from './prox.ts';

/**
 * TV-Huber reconstruction as one use of the general iteration, with A = (R; ∇) and y = (q, p).
 * The engines of solvers/tv compute the same, much faster.
 */
export function ctProblem(
  { geometry, sinogram, mask }: Scan,
  weights: Weights,
  backprojector: Backprojector,
  projector: ProjectorFactory,
): SaddleProblem {
  const gradient = gradientOperator(geometry.width, geometry.height);
  const a = stacked(projector(geometry, 'strip'), gradient);
  const v = stacked(projector(geometry, kindOf(backprojector)), gradient);
  const ridge = quadraticProx(weights.ridge);
  const clamp = boxProx(0, Infinity);
  const data = quadraticProx(1 / weights.dataWeight, sinogram);
  const smooth = quadraticProx(weights.epsilon);
  return {
    ...pairOf(a, v),
    proxG(x, tau) {
      ridge(x, tau);
      if (weights.nonnegative) clamp(x, tau);
    },
    proxFStar(y, sigma) {
      const [q, p] = [y.subarray(0, sinogram.length), y.subarray(sinogram.length)];
      data(q, sigma);
      applyMask(q, mask);
      smooth(p, sigma);
      for (let i = 0, n = a.columns; i < n; i++) {
        const length = Math.hypot(p[i], p[n + i]);
        if (length <= weights.lambda) continue;
        p[i] *= weights.lambda / length;
        p[n + i] *= weights.lambda / length;
      }
    },
  };
}
