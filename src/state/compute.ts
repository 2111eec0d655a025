/** Which back end the solver uses on this machine. */
import { create } from 'zustand';
import type { Graphics } from '../backends/gpu/modes.ts';
import { fastestOf, type SolverBackend } from '../backends/names.ts';
import type { Timings } from '../backends/timing.ts';
import { imageLength, type Geometry } from '../core/geometry.ts';
import { isVolume } from '../core/volume/geometry.ts';
import { complain } from './notices.ts';
import { usePreferences } from './preferences.ts';
import { geometryOf, useResults, type Results } from './results.ts';
import { jobWorker, type Job, type JobWorker } from './workers/spawn.ts';

interface Compute extends Timings {
  /** What the browser offers. */
  found?: Graphics[];
  /** Those of them that have given the CPU's results. Only these are ever chosen automatically. */
  graphics?: Graphics[];
  /** The kind of scan that the timings were taken on. */
  timedFor?: string;
  timing: boolean;
}

export const useCompute = create<Compute>(() => ({ times: {}, faults: {}, timing: false }));

export function solverBackend(): SolverBackend {
  const { solver } = usePreferences.getState();
  return solver === 'auto' ? fastestOf(useCompute.getState().times) : solver;
}

/** A GPU wins from some size on, and sooner for a fan; the number of views matters little. */
const kindOfScan = (geometry: Geometry) =>
  `${geometry.beam} ${Math.round(Math.log2(imageLength(geometry)) / 2)}`;

/** Software renderers take long and never win, so they are timed only on request. */
async function time(geometry: Geometry, worker: JobWorker, softwareToo: boolean): Promise<void> {
  useCompute.setState({ timing: true });
  try {
    const found = useCompute.getState().found ?? (await worker.call('graphics', undefined));
    useCompute.setState({ found });
    const modes = found.filter(({ hardware }) => hardware || softwareToo).map(({ mode }) => mode);
    if (modes.length === 0 && !softwareToo) return;
    const timings = await worker.call('timeBackends', { geometry, backends: ['wasm', ...modes] });
    const graphics = found.filter(({ mode }) => mode in timings.times);
    useCompute.setState({ ...timings, graphics, timedFor: kindOfScan(geometry) });
  } finally {
    useCompute.setState({ timing: false });
  }
}

export async function timeBackends(geometry: Geometry): Promise<void> {
  const worker = jobWorker();
  await time(geometry, worker, true).catch((error) => complain('timing', error));
  worker.stop();
}

/** A volume leaves nothing to time, as it always iterates on the CPU. */
export function geometryToTime({ acquisition }: Results): Geometry | undefined {
  const geometry = acquisition && geometryOf(acquisition);
  return geometry && !isVolume(geometry) ? geometry : undefined;
}

/** Finds the fastest back end for this kind of scan, if there is a GPU to choose. */
export const backendTiming: Job<Geometry> = {
  besideSolvers: false,
  needs() {
    const { found, timing, timedFor } = useCompute.getState();
    const geometry = geometryToTime(useResults.getState());
    if (!geometry || timing || found?.every(({ hardware }) => !hardware)) return undefined;
    return timedFor === kindOfScan(geometry) ? undefined : geometry;
  },
  run: (geometry, worker) => time(geometry, worker, false),
  failed(error, geometry) {
    complain('timing', error);
    useCompute.setState({ timedFor: kindOfScan(geometry) });
  },
};
