/** What the page measures of a mismatched run, in a background worker. Each job sets the run up anew. */
import { createGpuEngine } from '../backends/lazyGpu.ts';
import type { SolverBackend } from '../backends/names.ts';
import { diagnosePair } from '../core/pair/diagnose.ts';
import { operatorNorms } from '../core/theory/ct.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { biasOf } from '../reconstruction/assess/bias.ts';
import { pairStability, runGrowth } from '../reconstruction/assess/modes.ts';
import { finish } from '../reconstruction/finish.ts';
import type { Tuning } from '../reconstruction/methods/method.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import type { Run } from '../reconstruction/run.ts';
import type { RunSettings } from '../reconstruction/settings.ts';
import { advise, type Advice, type Outcome } from '../study/advice.ts';
import { measureSaving } from '../study/saving.ts';

export interface Measuring {
  prepared: PreparedScan<AnyGeometry>;
  settings: RunSettings;
  tuning?: Tuning;
  outcome: Outcome;
  backend: SolverBackend;
  effort: number;
}

/** Reports the projections so far. */
type Emit = (count: number) => void;

const EMIT_MS = 250;

function throttled(emit: Emit): Emit {
  let due = 0;
  return (count) => {
    if (performance.now() < due) return;
    due = performance.now() + EMIT_MS;
    emit(count);
  };
}

async function withRun<T>({ prepared, settings }: Measuring, measure: (run: Run) => T) {
  const reconstructor = new Reconstructor();
  try {
    return await measure(await reconstructor.start(prepared, settings));
  } finally {
    reconstructor.dispose();
  }
}

export const verdictJobs = {
  bias: (input: Measuring) =>
    withRun(input, async (run) => {
      await finish(run, {});
      return biasOf(run);
    }),

  norms: (input: Measuring, emit: Emit) =>
    withRun(input, ({ system: { projector, back, geometry } }) => {
      const report = throttled(emit);
      let count = 0;
      const options = { tolerance: 1e-5, onProgress: () => report(++count) };
      const faults = input.prepared.matrices ? diagnosePair(projector, back, geometry) : [];
      return { ...operatorNorms(projector, back, options), faults };
    }),

  async advice({ prepared, settings, outcome }: Measuring) {
    const found: Advice[] = [];
    for await (const advice of advise(prepared, settings, outcome)) found.push(advice);
    return found;
  },

  saving: ({ prepared, settings, backend }: Measuring) =>
    measureSaving(prepared, settings, {
      engine: backend === 'wasm' ? undefined : (scan, back) => createGpuEngine(scan, back, backend),
    }),

  pair: (input: Measuring, emit: Emit) =>
    withRun(input, (run) =>
      pairStability(run, { effort: input.effort, onProgress: throttled(emit) }),
    ),

  growth: (input: Measuring, emit: Emit) =>
    withRun(input, (run) =>
      runGrowth(run, input.tuning, { effort: input.effort, onProgress: throttled(emit) }),
    ),
};
