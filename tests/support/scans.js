import { wasmProjector } from '../../src/backends/wasm/projector.ts';
import { addGaussianNoise } from '../../src/core/noise.ts';
import { applyForward } from '../../src/core/operators/operator.ts';
import { drawPhantom } from '../../src/core/phantoms/phantoms.ts';
import { DEFAULT_SIMULATION } from '../../src/experiment/defaults.ts';
import { createScanBuilder } from '../../src/study/scanBuilder.ts';
import { square } from './geometries.js';

/** A noisy scan of Shepp-Logan. */
export function phantomScan(size, views, { sigma = 0.15, ...changes } = {}) {
  const geometry = square(size, views, changes);
  const truth = drawPhantom('shepp-logan', size);
  const clean = applyForward(wasmProjector(geometry, 'strip'), truth);
  return { geometry, truth, sinogram: addGaussianNoise(clean, sigma * geometry.pixelSize, 1) };
}

/** The iteration from which a run's error stays within the bound. */
export const settlesAt = (curve, bound) => curve.findLastIndex(({ error }) => error > bound) + 2;

export function correlation(a, b) {
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [meanA, meanB] = [mean(a), mean(b)];
  const moment = (x, mx, y, my) => x.reduce((sum, value, i) => sum + (value - mx) * (y[i] - my), 0);
  return (
    moment(a, meanA, b, meanB) / Math.sqrt(moment(a, meanA, a, meanA) * moment(b, meanB, b, meanB))
  );
}

/** A simulated scan, as the page makes it. */
export async function simulatedScan({ size, ...changes }) {
  return (await createScanBuilder().build({ ...DEFAULT_SIMULATION, size, bins: size, ...changes }))
    .scan;
}
