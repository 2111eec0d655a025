/** What is measured about a mismatch beside the runs: its norm, and the time it saves. */
import { create } from 'zustand';
import { messageOf } from '../core/errors.ts';
import { workOf } from '../core/geometry.ts';
import type { CtNorms } from '../core/theory/ct.ts';
import type { Acquisition } from '../live/acquisition.ts';
import { isMismatched } from '../reconstruction/settings.ts';
import { backendTiming } from './compute.ts';
import { same } from './experiment.ts';
import { currentRuns, geometryOf, useResults, type RunResult } from './results.ts';
import { MAX_UNASKED_WORK } from './scheduler/policy.ts';
import { scheduler } from './studio.ts';
import type { Job } from './workers/spawn.ts';

export interface Analysis {
  acquisition?: Acquisition;
  /** By `normsKey`. */
  norms: Partial<Record<string, CtNorms>>;
  /** By `savingKey`. */
  savings: Record<string, number>;
  /** Whether to analyse this geometry. A large one waits for the user's word. */
  wanted: boolean;
  /** While a norm is being estimated. */
  projections?: number;
  failure?: string;
}

export const useAnalysis = create<Analysis>(() => ({ norms: {}, savings: {}, wanted: true }));
export const normsKey = ({ model, side }: RunResult) => `${model.projector} ${side.backprojector}`;
export const savingKey = (run: RunResult) =>
  `${normsKey(run)} ${run.model.dataTerm} ${run.model.regulariser} ${run.backend}`;

function mismatchedRuns(): RunResult[] {
  if (!useAnalysis.getState().wanted) return [];
  return currentRuns().filter(({ side, model }) => isMismatched(side, model));
}

/** A measurement holds for a geometry, whatever the data and the weights. */
const ofGeometry: Pick<Job<RunResult>, 'outdated' | 'failed'> = {
  outdated(run) {
    const { acquisition, wanted } = useAnalysis.getState();
    return !wanted || !sameGeometry(run.acquisition, acquisition);
  },
  failed: (error) => useAnalysis.setState({ wanted: false, failure: messageOf(error) }),
};

const norms: Job<RunResult> = {
  ...ofGeometry,
  besideSolvers: true,
  needs: () => mismatchedRuns().find((run) => !useAnalysis.getState().norms[normsKey(run)]),
  async run(run, worker) {
    const pair = { forward: run.model.projector, backprojector: run.side.backprojector };
    const found = await worker
      .call('norms', { geometry: geometryOf(run.acquisition), ...pair }, (projections) =>
        useAnalysis.setState({ projections }),
      )
      .finally(() => useAnalysis.setState({ projections: undefined }));
    useAnalysis.setState((state) => ({ norms: { ...state.norms, [normsKey(run)]: found } }));
  },
};

const saving: Job<RunResult> = {
  ...ofGeometry,
  besideSolvers: false,
  needs: () =>
    mismatchedRuns().find(
      (run) => run.side.method === 'tv' && !(savingKey(run) in useAnalysis.getState().savings),
    ),
  async run(run, worker) {
    const found = await worker.call('saving', {
      geometry: geometryOf(run.acquisition),
      backprojector: run.side.backprojector,
      model: run.model,
      backend: run.backend === 'webgpu' || run.backend === 'webgl2' ? run.backend : 'wasm',
    });
    useAnalysis.setState(({ savings }) => ({ savings: { ...savings, [savingKey(run)]: found } }));
  },
};

export function startAnalysis(): void {
  scheduler.add(norms);
  scheduler.add(saving);
  scheduler.add(backendTiming);
  useResults.subscribe(({ acquisition }, before) => {
    if (acquisition && acquisition !== before.acquisition) adopt(acquisition);
  });
  useAnalysis.subscribe(scheduler.review);
}

export function setAnalysing(wanted: boolean): void {
  useAnalysis.setState({ wanted, failure: undefined });
}

function sameGeometry(one: Acquisition, other?: Acquisition): boolean {
  return other !== undefined && same(geometryOf(one), geometryOf(other));
}

function adopt(acquisition: Acquisition): void {
  if (sameGeometry(acquisition, useAnalysis.getState().acquisition))
    return useAnalysis.setState({ acquisition });
  const wanted = workOf(geometryOf(acquisition)) <= MAX_UNASKED_WORK;
  useAnalysis.setState({ acquisition, norms: {}, savings: {}, wanted }, true);
}
