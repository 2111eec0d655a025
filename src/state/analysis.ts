/** What is measured about a mismatch beside the runs: its norm, and the time it saves. */
import { create } from 'zustand';
import { messageOf } from '../core/errors.ts';
import { workOf } from '../core/geometry.ts';
import type { Backprojector } from '../core/operators/operator.ts';
import type { CtNorms } from '../core/theory/ct.ts';
import type { Acquisition } from '../live/acquisition.ts';
import { isMismatched } from '../reconstruction/settings.ts';
import { coresAreSpare, timeBackends } from './compute.ts';
import { same, SIDES, useExperiment } from './experiment.ts';
import { isCurrent, useResults, type RunResult } from './results.ts';
import { isRunning } from './studio.ts';
import { Cancelled } from './workers/client.ts';
import { jobWorker } from './workers/spawn.ts';

export interface Analysis {
  acquisition?: Acquisition;
  norms: Partial<Record<Backprojector, CtNorms>>;
  /** By `savingKey`. */
  savings: Record<string, number>;
  /** Whether to analyse this geometry. A large one waits for the user's word. */
  wanted: boolean;
  /** While a norm is being estimated. */
  projections?: number;
  failure?: string;
}

/** The estimate takes a few hundred projections. */
const MAX_UNASKED_WORK = 1.5e8;
/** Sliders must have rested this long. */
const QUIET_MS = 400;
/** With no core to spare, the runs have the machine to themselves for this long. */
const HEAD_START_SECONDS = 2;

export const useAnalysis = create<Analysis>(() => ({ norms: {}, savings: {}, wanted: true }));
export const savingKey = ({ side, backend }: RunResult) => `${side.backprojector} ${backend}`;

const worker = jobWorker();
let busy = false;
let timer: ReturnType<typeof setTimeout> | undefined;

export function startAnalysis(): void {
  useResults.subscribe(({ acquisition }, before) => {
    if (acquisition && acquisition !== before.acquisition) adopt(acquisition);
    timer ??= setTimeout(advance, QUIET_MS);
  });
  useExperiment.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(advance, QUIET_MS);
  });
}

export function setAnalysing(wanted: boolean): void {
  if (!wanted) worker.stop();
  useAnalysis.setState({ wanted, failure: undefined });
  void advance();
}

function adopt(acquisition: Acquisition): void {
  const { geometry } = acquisition.prepared.scan;
  if (same(geometry, useAnalysis.getState().acquisition?.prepared.scan.geometry))
    return useAnalysis.setState({ acquisition });
  worker.stop();
  useAnalysis.setState(
    { acquisition, norms: {}, savings: {}, wanted: workOf(geometry) <= MAX_UNASKED_WORK },
    true,
  );
}

async function advance(): Promise<void> {
  timer = undefined;
  if (busy) return;
  busy = true;
  try {
    while (await doNext());
  } catch (error) {
    if (!(error instanceof Cancelled))
      useAnalysis.setState({ wanted: false, failure: messageOf(error) });
  }
  worker.stop();
  useAnalysis.setState({ projections: undefined });
  busy = false;
}

/** False when there is nothing to do for now. */
async function doNext(): Promise<boolean> {
  const { acquisition, norms, savings, wanted } = useAnalysis.getState();
  const results = useResults.getState();
  const experiment = useExperiment.getState();
  if (!acquisition) return false;
  const { geometry } = acquisition.prepared.scan;
  const runs = SIDES.flatMap(
    (i) => (isCurrent(results.runs[i], i, experiment) && results.runs[i]) || [],
  );
  const mismatched = wanted ? runs.filter(({ side, model }) => isMismatched(side, model)) : [];

  const backprojector = mismatched.find(({ side }) => !norms[side.backprojector])?.side
    .backprojector;
  const headStart = runs.some(
    (run) => run.status === 'running' && (run.curve.at(-1)?.seconds ?? 0) < HEAD_START_SECONDS,
  );
  if (!coresAreSpare() && isRunning(results) && headStart) return false;
  if (backprojector) {
    const found = await worker.call('norms', { geometry, backprojector }, (projections) =>
      useAnalysis.setState({ projections }),
    );
    useAnalysis.setState({ norms: { ...norms, [backprojector]: found }, projections: undefined });
    return true;
  }
  // Timings wait until the runs have let go of the machine.
  if (isRunning(results) || runs.length === 0) return false;
  const untimed = mismatched.find(
    (run) => run.side.method === 'tv' && !(savingKey(run) in savings),
  );
  if (untimed) {
    const backend =
      untimed.backend === 'webgpu' || untimed.backend === 'webgl2' ? untimed.backend : 'wasm';
    const saving = await worker.call('saving', {
      geometry,
      backprojector: untimed.side.backprojector,
      backend,
    });
    useAnalysis.setState({ savings: { ...savings, [savingKey(untimed)]: saving } });
    return true;
  }
  void timeBackends(geometry, false);
  return false;
}
