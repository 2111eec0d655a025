/** The primal and dual objectives of a problem, in float64. */
import { spaceLength } from '../space.ts';
import { addScaled, type Vector } from '../vector.ts';
import type { Problem } from './problem.ts';

/** P(x) = G(x) + Σ Fᵢ(Aᵢx) */
export function primalObjective({ g, blocks }: Problem, x: Vector): number {
  return blocks.reduce((sum, { operator, functional }) => {
    const ax = new Float64Array(operator.rows);
    operator.forward(x, ax);
    return sum + functional.value(ax);
  }, g.value(x));
}

/**
 * D(y) = −G*(−Σ Aᵢᵀyᵢ) − Σ Fᵢ*(yᵢ), always with the true adjoints, so it lies below every P(x)
 * whatever produced y. A relaxed y can lie outside F*'s domain, and is first projected onto it.
 */
export function dualObjective({ space, g, blocks }: Problem, y: readonly Vector[]): number {
  const imbalance = new Float64Array(spaceLength(space));
  // These arrays set a large run's peak memory: the blocks share them, and Aᵢᵀyᵢ has y's precision.
  const part = new (y[0] instanceof Float32Array ? Float32Array : Float64Array)(imbalance.length);
  const room = new Float64Array(Math.max(0, ...y.map(({ length }) => length)));
  let value = 0;
  blocks.forEach(({ operator, functional: { conjugate } }, i) => {
    const feasible = room.subarray(0, y[i].length);
    feasible.set(y[i]);
    conjugate.prox(feasible, 0);
    value -= conjugate.value(feasible);
    operator.adjoint(feasible, part);
    addScaled(imbalance, -1, part);
  });
  return value - g.conjugate.value(imbalance);
}
