import { DEFAULT_MODEL, problemOf } from '../models/model.ts';
import type { Weights } from '../models/weights.ts';
import { stacked } from '../operators/combine.ts';
import {
  BACKPROJECTORS,
  kindOf,
  type Backprojector,
  type ProjectorFactory,
} from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { pairOf, type SaddleProblem } from '../solvers/primalDual.ts';
import { oneOf, validate } from '../validate.ts';

/** TV-Huber reconstruction in the paper's form of one block, with A = (R; ∇) and y = (q, p). */
export function ctProblem(
  scan: Scan,
  weights: Weights,
  backprojector: Backprojector,
  projector: ProjectorFactory,
): SaddleProblem {
  const { geometry } = scan;
  const back = projector(
    geometry,
    kindOf(validate(oneOf(BACKPROJECTORS), backprojector, 'The backprojector')),
  );
  const inversion = {
    data: scan,
    shape: [geometry.height, geometry.width],
    projector: projector(geometry, 'strip'),
  };
  const { g, blocks } = problemOf(inversion, DEFAULT_MODEL, weights);
  const [data, tv] = blocks;
  return {
    ...pairOf(stacked(data.operator, tv.operator), stacked(back, tv.operator)),
    proxG: g.prox,
    proxFStar(y, sigma) {
      data.functional.conjugate.prox(y.subarray(0, back.rows), sigma);
      tv.functional.conjugate.prox(y.subarray(back.rows), sigma);
    },
  };
}
