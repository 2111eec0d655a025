import type { Geometry } from '../core/geometry.ts';
import { resolveWeights } from '../core/models/autoWeights.ts';
import { applyMask, norm } from '../core/vector.ts';
import { padGrid } from '../scan/padGrid.ts';
import { linearStepper } from './methods/linear.ts';
import { tvStepper } from './methods/variational.ts';
import type { PreparedScan } from './preparedScan.ts';
import { Run } from './run.ts';
import { ScannerSystem, type Resources } from './scannerSystem.ts';
import type { RunSettings } from './settings.ts';

/** Starts one run after another, and keeps what they can share. Starting a run ends the last. */
export class Reconstructor {
  private readonly resources: (geometry: Geometry) => Resources | Promise<Resources>;
  private system?: ScannerSystem;
  private key = '';
  private last?: Run;

  constructor(resources: Reconstructor['resources'] = () => ({})) {
    this.resources = resources;
  }

  /** `warm` goes on from the last run's state if it had the same prepared and side and stayed bounded. */
  async start(
    prepared: PreparedScan,
    { model, weights: settings, side }: RunSettings,
    warm = false,
  ): Promise<Run> {
    const { statistics } = prepared;
    const { scan, crop } =
      prepared.truncated && side.method !== 'fbp'
        ? padGrid(prepared.scan)
        : { scan: prepared.scan, crop: (image: Float32Array) => image };
    const weights = resolveWeights(settings, prepared.scan.geometry, statistics);
    const dataNorm = norm(scan.mask ? applyMask(scan.sinogram.slice(), scan.mask) : scan.sinogram);
    const task = { scan, statistics, model, weights, side, dataNorm };

    const key = JSON.stringify([scan.geometry, side.backprojector]);
    if (!this.system || key !== this.key) {
      this.dispose();
      this.system = await ScannerSystem.open(
        scan.geometry,
        side.backprojector,
        await this.resources(scan.geometry),
      );
      this.key = key;
    }
    const sound =
      JSON.stringify(this.last?.task.side) === JSON.stringify(side) &&
      this.last?.status !== 'diverged';
    const stepper =
      side.method === 'tv'
        ? await tvStepper(task, this.system, warm && sound)
        : linearStepper(side.method, task, this.system);
    return (this.last = new Run(task, stepper, this.system, crop));
  }

  /** Frees memory and threads. The reconstructor can still be used. */
  dispose(): void {
    this.system?.dispose();
    this.system = undefined;
    this.last = undefined;
  }
}
