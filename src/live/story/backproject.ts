/** A scan with its two direct reconstructions, for the first figures of the story. */
import { singleUseProjector, wasmProjector } from '../../backends/wasm/projector.ts';
import { fbp } from '../../core/fbp/fbp.ts';
import { applyAdjoint } from '../../core/operators/operator.ts';
import { imagePicture, sinogramPicture } from '../../core/picture.ts';
import { relativeError } from '../../core/vector.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import type { Simulation } from '../../experiment/experiment.ts';
import { createScanBuilder } from '../../study/scanBuilder.ts';

export const scans = createScanBuilder();

export async function backproject(simulation: Simulation) {
  const { scan } = await scans.build(simulation);
  const geometry = planeOf(scan.geometry);
  const truth = scan.truth!;
  const plain = applyAdjoint(singleUseProjector(geometry, 'strip'), scan.sinogram);
  const filtered = fbp(scan, wasmProjector);
  return {
    phantom: imagePicture(geometry, truth),
    sinogram: sinogramPicture(geometry, scan.sinogram),
    plain: imagePicture(geometry, plain),
    filtered: imagePicture(geometry, filtered),
    filteredError: relativeError(filtered, truth),
  };
}

export type Backprojections = Awaited<ReturnType<typeof backproject>>;
