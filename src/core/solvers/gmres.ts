/**
 * AB- and BA-GMRES, which need no adjoint: the first minimises ‖b − ABy‖ and sets x = By, the
 * second minimises ‖Bb − BAx‖. With B = Aᵀ they give the iterates of LSQR and of LSMR.
 *
 * Source: Hansen, Hayami and Morikuni, "GMRES methods for tomographic reconstruction with an
 * unmatched back projector".
 */
import type { LinearOperator } from '../operators/operator.ts';
import { integerIn, positive, validate } from '../validate.ts';
import { applyMask, distance, norm, type Vector } from '../vector.ts';
import { maskedData, type IterativeMethod, type IterativeOptions } from './iterative.ts';
import { restartedGmres } from './restartedGmres.ts';

export interface GmresOptions extends IterativeOptions {
  /** Steps between restarts. Default: as many as `memoryBytes` holds. */
  restart?: number;
  /** What the Krylov basis may take. Default 64 MiB. */
  memoryBytes?: number;
}

/** Each step costs time in proportion to the basis, so a small problem restarts too. */
const LONGEST_CYCLE = 200;

/** The steps whose basis, of vectors with `size` values, fits the budget; never under 2. */
export function restartLength(size: number, { restart, memoryBytes = 2 ** 26 }: GmresOptions) {
  if (restart !== undefined) return validate(integerIn(1, 10000), restart, 'The restart length');
  validate(positive, memoryBytes, 'The memory budget');
  const vectors = Math.floor(memoryBytes / (size * Float64Array.BYTES_PER_ELEMENT));
  return Math.max(2, Math.min(LONGEST_CYCLE, vectors - 1));
}

export function createAbGmres(
  forward: LinearOperator,
  back: LinearOperator,
  data: Vector,
  options: GmresOptions = {},
): IterativeMethod {
  const b = maskedData(forward, back, data, options.mask);
  const image = new Float64Array(forward.columns);
  const gmres = restartedGmres(b, restartLength(b.length, options), (y, out) => {
    back.adjoint(y, image);
    forward.forward(image, out);
    applyMask(out, options.mask);
  });
  const x = new Float64Array(forward.columns);
  return report(gmres, x, norm(b), () => {
    back.adjoint(gmres.x, x);
    return gmres.residualNorm;
  });
}

export function createBaGmres(
  forward: LinearOperator,
  back: LinearOperator,
  data: Vector,
  options: GmresOptions = {},
): IterativeMethod {
  const b = maskedData(forward, back, data, options.mask);
  const projected = new Float64Array(forward.rows);
  const project = (x: Vector) => {
    forward.forward(x, projected);
    return applyMask(projected, options.mask);
  };
  const target = new Float64Array(forward.columns);
  back.adjoint(b, target);
  const gmres = restartedGmres(target, restartLength(target.length, options), (x, out) =>
    back.adjoint(project(x), out),
  );
  return report(gmres, gmres.x, norm(b), () => distance(project(gmres.x), b));
}

/** `refresh` brings x up to date after a step and returns ‖Ax − b‖. */
function report(
  gmres: IterativeMethod,
  x: Vector,
  dataNorm: number,
  refresh: () => number,
): IterativeMethod {
  const method = {
    x,
    residualNorm: dataNorm,
    finished: gmres.finished,
    step() {
      if (method.finished) return;
      gmres.step();
      method.residualNorm = refresh();
      method.finished = gmres.finished;
    },
  };
  return method;
}
