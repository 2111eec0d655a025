import { relativeError } from '../../../src/core/vector.ts';
import { referenceEngine } from '../../support/engines.js';
import { createEngine } from './load.js';

/** x̃ after each iteration from zero. */
export async function iterates(scan, backprojector, mode, settings, count) {
  const engine = await createEngine(scan, backprojector, mode);
  engine.configure(...settings);
  const images = [];
  for (let i = 0; i < count; i++) {
    await engine.iterate();
    images.push(await engine.image());
  }
  engine.dispose();
  return { images, backend: engine.backend };
}

/**
 * Makes the same calls, each a [method, ...arguments], on both engines. Returns the largest
 * relative error of everything that they gave back, by name.
 */
export async function compareEngine(scan, backprojector, mode, calls) {
  const engine = await createEngine(scan, backprojector, mode);
  const reference = referenceEngine(scan, backprojector);
  const errors = {};
  for (const [method, ...args] of calls) {
    const named = (result) => (method === 'image' ? { xNew: result } : (result ?? {}));
    const got = named(await engine[method](...args));
    for (const [name, wanted] of Object.entries(named(await reference[method](...args)))) {
      const error =
        method === 'sums' ? relativeError([got[name]], [wanted]) : relativeError(got[name], wanted);
      errors[name] = Math.max(errors[name] ?? 0, error);
    }
  }
  engine.dispose();
  return { errors, backend: engine.backend };
}
