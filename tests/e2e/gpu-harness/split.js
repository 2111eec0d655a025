/** The same work under any bound on the reads of a dispatch. */
import { imageLength, sinogramLength } from '../../../src/core/geometry.ts';
import { createRandom, normalVector } from '../../../src/core/random.ts';
import { createEngine, createProjector } from './load.js';

/** Twice, so that anything left of the first call would show. */
export async function projections(geometry, kind, mode, maxReads) {
  const projector = await createProjector(geometry, kind, mode, maxReads);
  const random = createRandom(1);
  const noise = (length) => new Float32Array(normalVector(length, random));
  const results = [];
  for (let round = 0; round < 2; round++) {
    results.push(await projector.forward(noise(imageLength(geometry))));
    results.push(await projector.adjoint(noise(sinogramLength(geometry))));
  }
  projector.dispose();
  return results;
}

export async function engineResults({ scan, backprojector, calls }, mode, maxReads) {
  const engine = await createEngine(scan, backprojector, mode, maxReads);
  const results = [];
  for (const [method, ...args] of calls) results.push(await engine[method](...args));
  engine.dispose();
  return results;
}
