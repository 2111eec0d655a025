import { applyAdjoint, applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { createRandom, normalVector } from '../../../src/core/random.ts';
import { dot, norm, relativeError } from '../../../src/core/vector.ts';
import { ballProjections, ballVolume } from '../../support/balls.js';
import { createProjector } from './load.js';

export async function project(geometry, kind, mode, image, sinogram) {
  const projector = await createProjector(geometry, kind, mode);
  try {
    const forward = await projector.forward(new Float32Array(image));
    const adjoint = await projector.adjoint(new Float32Array(sinogram));
    return { forward, adjoint, backend: projector.backend };
  } finally {
    projector.dispose();
  }
}

/** Relative errors against the float64 projector, and the dot test, on seeded noise. */
export async function compareProjector(geometry, kind, mode) {
  const reference = referenceProjector(geometry, kind);
  const random = createRandom(1);
  const x = new Float32Array(normalVector(reference.columns, random));
  const y = new Float32Array(normalVector(reference.rows, random));
  const { forward, adjoint, backend } = await project(geometry, kind, mode, x, y);
  const gap = Math.abs(dot(forward, y) - dot(x, adjoint));
  return {
    backend,
    forward: relativeError(forward, applyForward(reference, x)),
    adjoint: relativeError(adjoint, applyAdjoint(reference, y)),
    dotTest: gap === 0 ? 0 : gap / (norm(forward) * norm(y)),
  };
}

/** The strip's relative error against the exact line integrals of balls. */
export async function compareBalls(geometry, mode) {
  const projector = await createProjector(geometry, 'strip', mode);
  const projections = await projector.forward(ballVolume(geometry)).finally(projector.dispose);
  return {
    backend: projector.backend,
    error: relativeError(projections, ballProjections(geometry)),
  };
}
