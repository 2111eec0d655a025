import type { Geometry } from '../../core/geometry.ts';
import { resolveWeights, type WeightSettings } from '../../core/solvers/tv/autoWeights.ts';
import { applyMask, norm } from '../../core/vector.ts';
import { padGrid } from '../../scan/padGrid.ts';
import type { Side } from '../experiment.ts';
import type { Subject } from '../subject.ts';
import { linearStepper } from './linearStepper.ts';
import { Run } from './run.ts';
import { tvStepper } from './tvStepper.ts';
import { Workbench, type Resources } from './workbench.ts';

/** Starts one run after another, and keeps what they can share. Starting a run ends the last. */
export class Runner {
  private readonly resources: (geometry: Geometry) => Resources | Promise<Resources>;
  private bench?: Workbench;
  private key = '';
  private last?: Run;

  constructor(resources: Runner['resources'] = () => ({})) {
    this.resources = resources;
  }

  /** `warm` goes on from the last run's state if it had the same subject and side and stayed bounded. */
  async start(subject: Subject, settings: WeightSettings, side: Side, warm = false): Promise<Run> {
    const { survey } = subject;
    const { scan, crop } =
      subject.truncated && side.method !== 'fbp'
        ? padGrid(subject.scan)
        : { scan: subject.scan, crop: (image: Float32Array) => image };
    const weights = resolveWeights(settings, subject.scan.geometry, survey);
    const dataNorm = norm(scan.mask ? applyMask(scan.sinogram.slice(), scan.mask) : scan.sinogram);
    const task = { scan, survey, weights, side, dataNorm };

    const key = JSON.stringify([scan.geometry, side.backprojector]);
    if (!this.bench || key !== this.key) {
      this.dispose();
      this.bench = await Workbench.open(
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
        ? await tvStepper(task, this.bench, warm && sound)
        : linearStepper(side.method, task, this.bench);
    return (this.last = new Run(task, stepper, this.bench, crop));
  }

  /** Frees memory and threads. The runner can still be used. */
  dispose(): void {
    this.bench?.dispose();
    this.bench = undefined;
    this.last = undefined;
  }
}
