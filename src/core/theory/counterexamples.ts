/**
 * The paper's two problems on which a mismatch makes the iteration diverge. Each is an endless
 * iterator; `exact` runs the same problem with the true adjoint, for comparison.
 */
import { denseOperator } from '../operators/matrix.ts';
import { pairOf, primalDual } from '../solvers/primalDual.ts';
import { boxProx, quadraticProx } from './prox.ts';

const unchanged = () => {};

/**
 * min |x| with A = 1, G = 0 and V = −α. From x, y > 0 the dual sticks at 1, and x then grows by
 * ατ in each iteration. In more dimensions every component does the same.
 */
export function signFlipExample({
  alpha = 0.5,
  tau = 0.5,
  sigma = 0.5,
  x = 1,
  y = 0.5,
  exact = false,
} = {}) {
  const pair = pairOf(denseOperator(1, 1, [1]), denseOperator(1, 1, [exact ? 1 : -alpha]));
  const problem = { ...pair, proxG: unchanged, proxFStar: boxProx(-1, 1) };
  return primalDual(problem, { tau, sigma, omega: 1 }, { x: [x], y: [y] });
}

/**
 * min ½(Ax − z)² with A = (1 1), G = 0 and V = (1 −1), so F* is strongly convex and G is not.
 * AV* = 0 keeps y at −z, and xⁿ = (τ₀ + … + τₙ₋₁)·V*z: like log n when accelerated, else like n.
 */
export function nullSpaceExample({
  z = 1,
  tau = 0.5,
  sigma = 0.5,
  accelerated = true,
  exact = false,
} = {}) {
  const pair = pairOf(denseOperator(1, 2, [1, 1]), denseOperator(1, 2, [1, exact ? 1 : -1]));
  const problem = { ...pair, proxG: unchanged, proxFStar: quadraticProx(1, Float64Array.of(z)) };
  const steps = accelerated ? { tau, sigma, gamma: 1 } : { tau, sigma, omega: 1 };
  return primalDual(problem, steps, { y: [-z] });
}
