import { wasmProjector } from '../backends/wasm/projector.ts';
import type { Geometry } from '../core/geometry.ts';
import { samplingOf } from '../core/models/sampling.ts';
import { smoothFbp } from '../core/models/statistics.ts';
import { padGrid } from '../scan/padGrid.ts';
import { matrixSystem } from './matrixSystem.ts';
import { METHODS } from './methods/table.ts';
import type { MatrixPair, PreparedScan } from './preparedScan.ts';
import type { Run } from './run.ts';
import { scannerSystem, type Resources } from './scannerSystem.ts';
import type { RunSettings } from './settings.ts';
import { setUp, startRun, type Observed, type Setup, type StartOptions } from './startRun.ts';
import type { ImagingSystem } from './system.ts';

/** Starts one run after another on scans, and keeps what they can share. Starting a run ends the last. */
export class Reconstructor {
  private readonly resources: (geometry: Geometry) => Resources | Promise<Resources>;
  private open?: { key: string; matrices?: MatrixPair; system: ImagingSystem };
  private held?: { prepared: PreparedScan; setup: Setup };
  private last?: { side: string; run: Run };

  constructor(resources: Reconstructor['resources'] = () => ({})) {
    this.resources = resources;
  }

  /** A `warm` start goes on from the last run if that had the same scan, model and side, and stayed bounded. */
  async start(
    prepared: PreparedScan,
    settings: RunSettings,
    options: StartOptions = {},
  ): Promise<Run> {
    const { model, side } = settings;
    const { geometry, observed } = onGrid(
      prepared,
      prepared.truncated && !METHODS[side.method].direct,
    );

    const key = JSON.stringify([geometry, model, side.backprojector, side.blend]);
    const { matrices } = prepared;
    if (this.open?.key !== key || this.open.matrices !== matrices) {
      this.dispose();
      const system = matrices
        ? matrixSystem(geometry, matrices, side)
        : await scannerSystem(geometry, model, side, await this.resources(geometry));
      this.open = { key, matrices, system };
    }
    const { system } = this.open;
    if (this.held?.prepared !== prepared) {
      this.held = { prepared, setup: setUp(observed, system, model) };
    }

    const sound = this.last?.side === JSON.stringify(side) && this.last.run.status !== 'diverged';
    const run = await startRun(this.held.setup, system, settings, {
      ...options,
      warm: options.warm && sound,
      lastLambda: this.last?.run.task.weights.lambda,
    });
    this.last = { side: JSON.stringify(side), run };
    return run;
  }

  /** Frees memory and threads. The reconstructor can still be used. */
  dispose(): void {
    this.open?.system.dispose();
    this.open = this.held = this.last = undefined;
  }
}

/** The scan on its own grid, or on a padded one. */
export function onGrid(
  { scan: given, statistics, negative }: PreparedScan,
  padded: boolean,
): { geometry: Geometry; observed: Observed } {
  const { scan, crop } = padded
    ? padGrid(given)
    : { scan: given, crop: (image: Float32Array) => image };
  const start = () => (scan === given ? statistics.start : smoothFbp(scan, wasmProjector));
  const observed = {
    data: scan,
    statistics,
    sampling: samplingOf(given.geometry),
    start,
    crop,
    negative,
    warnings: [],
  };
  return { geometry: scan.geometry, observed };
}
