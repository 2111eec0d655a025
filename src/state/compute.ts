/** Which back end the solver uses on this machine. */
import { create } from 'zustand';
import type { Graphics } from '../backends/gpu/modes.ts';
import { fastestOf, type SolverBackend } from '../backends/names.ts';
import { imageLength, type Geometry } from '../core/geometry.ts';
import { complain } from './notices.ts';
import { usePreferences } from './preferences.ts';
import { jobWorker } from './workers/spawn.ts';

interface Compute {
  graphics?: Graphics[];
  /** Milliseconds per iteration, and the kind of scan they were taken on. */
  times: Partial<Record<SolverBackend, number>>;
  timedFor?: string;
  timing: boolean;
}

export const useCompute = create<Compute>(() => ({ times: {}, timing: false }));

/** Whether a core is left for the page when both runs have one. */
export const coresAreSpare = () => navigator.hardwareConcurrency > 2;

export function solverBackend(): SolverBackend {
  const { solver } = usePreferences.getState();
  return solver === 'auto' ? fastestOf(useCompute.getState().times) : solver;
}

/** A GPU wins from some size on, and sooner for a fan; the number of views matters little. */
const kindOfScan = (geometry: Geometry) =>
  `${geometry.beam} ${Math.round(Math.log2(imageLength(geometry)) / 2)}`;

/** Software renderers are timed only on request, since they take long and never win. */
export async function timeBackends(geometry: Geometry, onRequest: boolean): Promise<void> {
  const known = useCompute.getState();
  const nothingToChoose = known.graphics?.every(({ hardware }) => !hardware);
  if (known.timing || (!onRequest && (nothingToChoose || known.timedFor === kindOfScan(geometry))))
    return;
  const worker = jobWorker();
  useCompute.setState({ timing: true });
  try {
    const graphics = known.graphics ?? (await worker.call('graphics', undefined));
    useCompute.setState({ graphics });
    const modes = graphics.filter(({ hardware }) => hardware || onRequest).map(({ mode }) => mode);
    if (modes.length === 0 && !onRequest) return;
    const times = await worker.call('timeBackends', { geometry, backends: ['wasm', ...modes] });
    useCompute.setState({ times });
  } catch (error) {
    complain('timing', error);
  } finally {
    worker.stop();
    useCompute.setState({ timing: false, timedFor: kindOfScan(geometry) });
  }
}
