/**
 * An FBP for its own sake. Its report has the fields of any run, but it needs no engine, plans or
 * threads, and for a large scan no second image and no full projection: see docs/fbp.md.
 */
import { singleUseProjector, wasmProjector } from '../../backends/wasm/projector.ts';
import { fbp } from '../../core/fbp/fbp.ts';
import { fillMasked } from '../../core/fillMasked.ts';
import { resolveWeights } from '../../core/models/autoWeights.ts';
import { statisticsOfImage } from '../../core/models/statistics.ts';
import { kindOf } from '../../core/operators/operator.ts';
import type { Measurements, Scan } from '../../core/scan.ts';
import { maskedNorm } from '../../core/vector.ts';
import { fbpMethod } from '../methods/fbp.ts';
import type { Stepper, Task } from '../methods/method.ts';
import { prepareScan, scanIsNegative } from '../preparedScan.ts';
import { onGrid } from '../reconstructor.ts';
import { Run } from '../run.ts';
import { geometryParts } from '../scannerSystem.ts';
import type { RunSettings } from '../settings.ts';
import { setUp, startRun } from '../startRun.ts';
import { ImagingSystem } from '../system.ts';
import { isSampled, sampledSums } from './sampledSums.ts';

export async function startFbp(given: Scan, settings: RunSettings, negative?: boolean) {
  const { geometry } = given;
  const { model, side } = settings;
  // It is not used, but one that this scan cannot have is still refused.
  kindOf(side.backprojector);
  const projector = singleUseProjector(geometry, model.projector);
  const system = new ImagingSystem({
    ...geometryParts(geometry),
    projector,
    back: projector,
    hasAdjoint: true,
    hasTranspose: true,
  });
  if (isSampled(geometry)) return startLarge(given, system, settings, negative);
  const { observed } = onGrid(prepareScan(given, { negative }), false);
  return startRun(setUp(observed, system, model), system, settings);
}

/** The image comes first, as the automatic weights are read from it. */
function startLarge(given: Scan, system: ImagingSystem, settings: RunSettings, negative?: boolean) {
  const { geometry } = given;
  const { model, side } = settings;
  const began = performance.now();
  const scan = { ...given, sinogram: fillMasked(given, geometry.bins) };
  const imageOf = (data: Measurements) => fbp({ ...data, geometry }, wasmProjector, side.window);
  const first = imageOf({ sinogram: scan.sinogram });
  const statistics = statisticsOfImage(scan, first);
  const prepared = {
    scan,
    statistics,
    truncated: false,
    negative: negative ?? scanIsNegative(scan),
    warnings: [],
  };
  const setup = setUp(onGrid(prepared, false).observed, system, model);
  const { data, scale, start } = setup;
  // The Poisson term changes the data: it reads negative counts as 0.
  const image = data.sinogram === scan.sinogram ? first : imageOf(data);
  const seconds = (performance.now() - began) / 1000;

  const task: Task = {
    data,
    model,
    scale,
    weights: resolveWeights(settings.weights, { ...setup, model }),
    settings: side,
    dataNorm: maskedNorm(data.sinogram, data.mask),
    start,
  };
  const stepper: Stepper = {
    backend: 'wasm',
    warnings: [],
    finished: true,
    step: async () => ({ ...sampledSums(image, geometry, task), fixedPoint: 0, seconds }),
    image: async () => image,
  };
  return new Run(task, fbpMethod, stepper, system, setup);
}
