import { wasmProjector } from '../backends/wasm/projector.ts';
import { samplingOf } from '../core/models/sampling.ts';
import { smoothFbp } from '../core/models/statistics.ts';
import { isVolume, planeOf, shapeOf, type AnyGeometry } from '../core/volume/geometry.ts';
import { padGrid } from '../scan/padGrid.ts';
import { matrixSystem } from './matrixSystem.ts';
import { METHODS } from './methods/table.ts';
import type { MatrixPair, PreparedScan } from './preparedScan.ts';
import type { Run } from './run.ts';
import { scannerSystem, type Resources } from './scannerSystem.ts';
import type { RunSettings } from './settings.ts';
import { setUp, startRun, type Observed, type Setup, type StartOptions } from './startRun.ts';
import type { ImagingSystem } from './system.ts';
import { firstVolume, padVolume } from './volume/grid.ts';

/** Starts one run after another on scans, and keeps what they can share. Starting a run ends the last. */
export class Reconstructor {
  private readonly resources: (geometry: AnyGeometry) => Resources | Promise<Resources>;
  private open?: { key: string; matrices?: MatrixPair; system: ImagingSystem };
  private held?: { prepared: PreparedScan<AnyGeometry>; setup: Setup };
  private last?: { side: string; run: Run };

  constructor(resources: Reconstructor['resources'] = () => ({})) {
    this.resources = resources;
  }

  /** A `warm` start goes on from the last run if that had the same scan, model and side, and stayed bounded. */
  async start(
    prepared: PreparedScan<AnyGeometry>,
    settings: RunSettings,
    options: StartOptions = {},
  ): Promise<Run> {
    const { model, side } = settings;
    const { geometry, observed } = onGrid(prepared, !METHODS[side.method].direct);

    const key = JSON.stringify([geometry, model, side.backprojector, side.blend]);
    const { matrices } = prepared;
    if (this.open?.key !== key || this.open.matrices !== matrices) {
      this.dispose();
      const system = matrices
        ? matrixSystem(planeOf(geometry), matrices, side)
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

/** The scan on its own grid, or with `mayPad` on one that also holds what lies around it. */
export function onGrid(
  prepared: PreparedScan<AnyGeometry>,
  mayPad: boolean,
): { geometry: AnyGeometry; observed: Observed } {
  const { scan: given, statistics, typical, negative } = prepared;
  const { scan, crop, start } = gridOf(prepared, mayPad);
  // The automatic weights follow a slice's size, however many slices there are.
  const sampling = { ...samplingOf(given.geometry), shape: shapeOf(planeOf(given.geometry)) };
  const observed = {
    data: scan,
    typical,
    statistics,
    sampling,
    start,
    crop,
    negative,
    warnings: [],
  };
  return { geometry: scan.geometry, observed };
}

function gridOf(
  { scan: given, statistics, typical, truncated, contained }: PreparedScan<AnyGeometry>,
  mayPad: boolean,
) {
  const { geometry } = given;
  const crop = (image: Float32Array) => image;
  if (isVolume(geometry)) {
    const scan = { ...given, geometry };
    const grid =
      mayPad && !contained
        ? padVolume(scan, statistics, truncated ? typical : undefined)
        : { scan, crop };
    return { ...grid, start: () => firstVolume(grid.scan) };
  }
  if (!mayPad || !truncated) return { scan: given, crop, start: () => statistics.start };
  const grid = padGrid({ ...given, geometry });
  return { ...grid, start: () => smoothFbp(grid.scan, wasmProjector) };
}
