/** Measures the mismatch in the background, and keeps what still holds. */
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import { workOf } from '../../core/geometry.ts';
import { activeSides } from '../../experiment/experiment.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import type { Measuring } from '../../live/verdictJobs.ts';
import type { Bias } from '../../reconstruction/assess/bias.ts';
import { backendTiming } from '../compute.ts';
import { same, useExperiment } from '../experiment.ts';
import { currentRuns, geometryOf, useResults, type Results, type RunResult } from '../results.ts';
import { MAX_UNASKED_SECONDS, MAX_UNASKED_WORK } from '../scheduler/policy.ts';
import { scheduler } from '../studio.ts';
import { useView } from '../view.ts';
import type { Job } from '../workers/spawn.ts';
import {
  appliesTo,
  isOpen,
  keyOf,
  KINDS,
  MEASUREMENTS,
  shownBias,
  type Kind,
  type Measured,
} from './measurements.ts';

export interface Analysis {
  /** Whatever is found holds for its projectors. */
  acquisition?: Acquisition;
  /** By `keyOf`, oldest first. */
  found: ReadonlyMap<string, { result: Measured[Kind]; effort: number }>;
  /** `cheap` leaves what would take long to the user's word. */
  allowed: 'cheap' | 'all' | 'none';
  /** Of the searches for a growing mode, while the verdict is being read. */
  effort: number;
  reading: boolean;
  working?: { key: string; projections: number };
  failure?: string;
}

const FRESH = { found: new Map(), allowed: 'cheap', effort: 1, failure: undefined } as const;
/** Some results hold a picture. */
const MOST_KEPT = 24;
/** Unread, a search only looks for what is plain, and leaves the processor in peace. */
const EFFORT = { unread: 0.05, rise: 8, most: 512 };

const effortOf = ({ reading, effort }: Analysis) => (reading ? effort : EFFORT.unread);

export const useAnalysis = create<Analysis>(() => ({ ...FRESH, reading: false }));

export function measuredOf(run: RunResult, analysis: Analysis): Measured {
  if (!sameProjectors(run.acquisition, analysis.acquisition)) return {};
  const measured: Measured = Object.fromEntries(
    KINDS.map((kind) => [kind, analysis.found.get(keyOf(kind, run))?.result]),
  );
  const shown = biasOnScreen(run);
  // Two runs that stopped at their limit are not yet as far apart as they will end.
  if (!shown || (measured.bias && !shown.settled)) return measured;
  return { ...measured, bias: { ...shown, anyway: shown.anyway ?? measured.bias?.anyway } };
}

const biases = new WeakMap<RunResult, { other?: RunResult; bias?: Bias }>();

/** It takes a pass over both images, and is asked for at every change of anything. */
function biasOnScreen(run: RunResult): Bias | undefined {
  const other = useResults.getState().runs.find((one) => one !== run);
  if (!biases.has(run) || biases.get(run)?.other !== other)
    biases.set(run, { other, bias: shownBias(run, other) });
  return biases.get(run)?.bias;
}

/** What is still to be measured of a run. */
export function pendingOf(run: RunResult, analysis: Analysis): Kind[] {
  const known = measuredOf(run, analysis);
  return KINDS.filter((kind) => {
    const entry = analysis.found.get(keyOf(kind, run));
    const done = entry && !(isOpen(entry.result) && entry.effort < effortOf(analysis));
    return (
      !done && appliesTo(kind, run) && MEASUREMENTS[kind].isWanted(run, known, analysis.reading)
    );
  });
}

export function mayMeasure(kind: Kind, run: RunResult, { allowed }: Analysis): boolean {
  if (allowed !== 'cheap') return allowed === 'all';
  const short = (run.curve.at(-1)?.seconds ?? 0) <= MAX_UNASKED_SECONDS;
  return (
    workOf(geometryOf(run.acquisition)) <= MAX_UNASKED_WORK && (short || !MEASUREMENTS[kind].reruns)
  );
}

function inputFor(run: RunResult, analysis: Analysis): Measuring {
  const { acquisition, model, settings, side, weights, status, backend, tuning } = run;
  // Cross-validation has chosen, and need not do so again.
  const lambda = settings.lambda === 'cv' ? weights.lambda : settings.lambda;
  return {
    prepared: acquisition.prepared,
    settings: { model, weights: { ...settings, lambda }, side },
    tuning,
    outcome:
      status === 'diverged'
        ? {}
        : {
            bias: (biasOnScreen(run) ?? measuredOf(run, analysis).bias)?.share,
            error: run.curve.at(-1)?.error,
          },
    backend: backend === 'webgpu' || backend === 'webgl2' ? backend : 'wasm',
    effort: effortOf(analysis),
  };
}

function needsOf(kind: Kind) {
  const analysis = useAnalysis.getState();
  return currentRuns()
    .filter((run) => mayMeasure(kind, run, analysis) && pendingOf(run, analysis).includes(kind))
    .map((run) => ({ run, key: keyOf(kind, run) }));
}

function jobFor(kind: Kind): Job<{ run: RunResult; key: string }> {
  // A timing waits for the solvers anyway, and so is no reason to give way.
  const moreUrgent = KINDS.slice(0, KINDS.indexOf(kind)).filter((one) => !MEASUREMENTS[one].alone);
  return {
    besideSolvers: !MEASUREMENTS[kind].alone,
    needs: () => needsOf(kind)[0],
    outdated({ run, key }) {
      const { acquisition, allowed } = useAnalysis.getState();
      if (allowed === 'none' || !sameProjectors(run.acquisition, acquisition)) return true;
      if (moreUrgent.some((one) => needsOf(one).length > 0)) return true;
      // While the sides restart there is nothing to compare with, and a long search is worth keeping.
      const expected = activeSides(useExperiment.getState()).length;
      const waiting = currentRuns().length < expected && !MEASUREMENTS[kind].reruns;
      return !waiting && !needsOf(kind).some((needed) => needed.key === key);
    },
    async run({ run, key }, worker) {
      const show = (projections: number) => useAnalysis.setState({ working: { key, projections } });
      show(0);
      const input = inputFor(run, useAnalysis.getState());
      const result = await worker
        .call(kind, input, show)
        .finally(() => useAnalysis.setState({ working: undefined }));
      const entry = { result: result ?? null, effort: input.effort };
      useAnalysis.setState(({ found }) => ({
        found: new Map([...found, [key, entry] as const].slice(-MOST_KEPT)),
      }));
    },
    failed: (error) => useAnalysis.setState({ allowed: 'none', failure: messageOf(error) }),
  };
}

export function startAnalysis(): void {
  scheduler.add(backendTiming);
  for (const kind of KINDS) scheduler.add(jobFor(kind));
  useResults.subscribe(followScan);
  const followTab = () => useAnalysis.setState({ reading: useView.getState().tab === 'verdict' });
  useView.subscribe(({ tab }, before) => tab !== before.tab && followTab());
  followTab();
  useAnalysis.subscribe(scheduler.review);
  // The workers started earlier, and may have results already.
  followScan(useResults.getState());
}

function followScan({ acquisition }: Results): void {
  const known = useAnalysis.getState().acquisition;
  if (!acquisition || acquisition === known) return;
  useAnalysis.setState({ ...(!sameProjectors(acquisition, known) && FRESH), acquisition });
}

export function setAnalysing(wanted: boolean): void {
  useAnalysis.setState({ allowed: wanted ? 'all' : 'none', failure: undefined });
}

export const maySearchLonger = ({ effort }: Analysis) => effort < EFFORT.most;

export function searchLonger(): void {
  useAnalysis.setState(({ effort }) => ({ effort: EFFORT.rise * effort, allowed: 'all' }));
}

function sameProjectors(one: Acquisition, other?: Acquisition): boolean {
  if (one === other) return true;
  // A file of matrices may be dropped again with other content, so they are never taken to be the same.
  if (!other || one.prepared.matrices || other.prepared.matrices) return false;
  return (
    one.prepared.truncated === other.prepared.truncated && same(geometryOf(one), geometryOf(other))
  );
}
