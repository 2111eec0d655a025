import { dualGain, type Steps } from '../../core/models/engine.ts';
import type { Weights } from '../../core/models/weights.ts';
import { filterTaps } from '../../core/operators/viewFilter.ts';
import type { Device, Grid } from './device.ts';
import { inTurns } from './gridMath.ts';
import { DATA_STEP, FILTERED_DATA_STEP } from './kernels/iteration.ts';
import { inTiles } from './tiles.ts';

/** q ← q + ρ·W·M·r, with M a number or a filter along each view. */
export function createDataStep(device: Device, mask: Grid) {
  const [bins, views] = mask.shape;
  const scalar = inTurns(() => device.kernel(DATA_STEP, mask.shape));
  const filtered = inTurns(() => inTiles(device, FILTERED_DATA_STEP, [bins, views], 2 * bins + 2));
  const putTaps = device.slot([bins, 1]);
  let gain = 0;
  let spectrum: Float64Array | undefined;
  let taps: Grid | undefined;

  return {
    /** Touches no device, so that a burst of slider moves costs one upload. */
    configure(weights: Weights, steps: Steps): void {
      gain = steps.relaxation * dualGain(steps, weights);
      spectrum = steps.ramp?.map((height) => steps.relaxation * dualGain(steps, weights, height));
      taps = undefined;
    },
    async apply(q: Grid, r: Grid): Promise<Grid> {
      const used = spectrum;
      if (!used) return scalar({ q, r, gain });
      const current = taps ?? (await putTaps(new Float32Array(filterTaps(used, bins))));
      // A configure during the upload has made these taps stale for the next iteration.
      if (used === spectrum) taps = current;
      return filtered({ q, r, mask, taps: current, bins });
    },
  };
}
