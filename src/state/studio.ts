/** Turns each change of the experiment into the least work that brings the results up to date. */
import { InputError } from '../core/errors.ts';
import { activeSides, filesOf, type Source } from '../experiment/experiment.ts';
import type { Glimpse } from '../live/acquisition.ts';
import { listed } from '../scan/findings.ts';
import { useCompute } from './compute.ts';
import { same, useExperiment } from './experiment.ts';
import { fileSetFor, missingFiles, useFiles } from './files.ts';
import { complain, dismiss } from './notices.ts';
import { usePreferences } from './preferences.ts';
import { isCurrent, useResults } from './results.ts';
import { latestOnly } from './scheduler/latest.ts';
import { coreIsSpare, FIRST_RESULT_MS } from './scheduler/policy.ts';
import { createScheduler } from './scheduler/scheduler.ts';
import { abandonScan, followSettings, reset, sides, solve } from './solvers.ts';
import { Cancelled } from './workers/client.ts';
import { jobWorker, type JobWorker } from './workers/spawn.ts';

export { reset };

const inUse = () => activeSides(useExperiment.getState());
let acquisitionWorker = jobWorker();
const enqueue = latestOnly(() => acquisitionWorker.stop());
/** The source that the results are of, or are about to be. */
let asked: Source | undefined;
let rebuildIsDue = false;
let previewing = false;

export const scheduler = createScheduler({
  cores: navigator.hardwareConcurrency,
  worker: jobWorker(),
  solvingFor,
  reading: () => previewing || !useResults.getState().acquisition,
  restSolvers: (ms) => sides.forEach((side) => side.rest(ms)),
});

/** What the first picture does not need waits for this, and leaves it the cores. */
export const firstResult = new Promise<void>((resolve) => {
  setTimeout(resolve, FIRST_RESULT_MS);
  useResults.subscribe(({ runs }) => inUse().every((i) => runs[i]) && resolve());
});

function solvingFor(): number | undefined {
  const { runs, failures, playing, acquisitionFailed } = useResults.getState();
  const seconds = inUse()
    .filter((i) => !failures[i])
    .flatMap((i) => {
      // A side that has yet to answer the last change is setting up, even while paused.
      if (!acquisitionFailed && !isCurrent(runs[i], i, useExperiment.getState())) return 0;
      return playing && runs[i]?.status === 'running' ? (runs[i].curve.at(-1)?.seconds ?? 0) : [];
    });
  return seconds.length > 0 ? Math.min(...seconds) : undefined;
}

/** Files and source often change together, and are then read once. */
function rebuildAcquisition(): void {
  if (rebuildIsDue) return;
  rebuildIsDue = true;
  queueMicrotask(() => {
    rebuildIsDue = false;
    const { source } = useExperiment.getState();
    if (asked && (!same(dataOf(asked), dataOf(source)) || missingFiles(source).length > 0))
      startAfresh();
    asked = source;
    enqueue(acquire);
  });
}

const dataOf = (source: Source) => (source.kind === 'measured' ? source.files : []);

/** Call as the source changes to a scan that a worker has read already. */
export function expectScan(reader: JobWorker, glimpse?: Glimpse): void {
  startAfresh(reader, glimpse);
  rebuildAcquisition();
}

/** Ends all work on the scan that is shown, and takes its pictures off the screen. */
function startAfresh(worker = jobWorker(), glimpse?: Glimpse): void {
  acquisitionWorker.stop();
  acquisitionWorker = worker;
  asked = undefined;
  abandonScan(glimpse);
}

async function acquire(): Promise<void> {
  const experiment = useExperiment.getState();
  const { source } = experiment;
  try {
    const missing = missingFiles(source).map(({ name }) => name);
    if (missing.length > 0) {
      const [is, it] = missing.length > 1 ? ['are', 'them'] : ['is', 'it'];
      throw new InputError(
        `This experiment needs ${listed(missing)}, which ${is} not stored in it. Drop ${it} on the page, or use Open.`,
      );
    }
    const backend = usePreferences.getState().projection;
    const hardware = useCompute.getState().graphics?.find((found) => found.hardware)?.mode;
    const shown = useResults.getState();
    const blank = !shown.acquisition && !shown.glimpse;
    const { acquisition, copies } = await acquisitionWorker.call(
      'acquisition',
      { source, backend, hardware, blank, ...fileSetFor(source) },
      (glimpse) => useResults.setState({ glimpse }),
    );
    dismiss('acquisition');
    useResults.setState({ acquisitionFailed: false });
    solve({ acquisition: { ...acquisition, source }, experiment, copies });
  } catch (error) {
    if (error instanceof Cancelled || source !== useExperiment.getState().source) return;
    useResults.setState({ acquisitionFailed: true, glimpse: undefined });
    complain(
      'acquisition',
      error,
      error instanceof InputError ? undefined : { label: 'Try again', run: rebuildAcquisition },
    );
  }
}

/** With no core to spare, all else waits while a screen previews files. */
export function setPreviewing(open: boolean): void {
  if (open === previewing || coreIsSpare(navigator.hardwareConcurrency)) return;
  previewing = open;
  for (const side of sides) side.play(!open && useResults.getState().playing);
  scheduler.review();
}

export function startStudio(): void {
  asked = useExperiment.getState().source;
  enqueue(acquire);
  for (const side of sides) side.prepare();

  useResults.subscribe(scheduler.review);
  useExperiment.subscribe(scheduler.postpone);
  useExperiment.subscribe((now, before) => {
    if (now.source !== before.source) rebuildAcquisition();
    followSettings(now, before);
  });
  useFiles.subscribe(
    () => filesOf(useExperiment.getState().source).length > 0 && rebuildAcquisition(),
  );
  usePreferences.subscribe((now, before) => {
    if (now.projection !== before.projection) rebuildAcquisition();
    else if (now.solver !== before.solver || now.threads !== before.threads) reset();
  });
}

export const isRunning = ({ playing, runs, failures }: ReturnType<typeof useResults.getState>) =>
  playing && inUse().some((i) => !failures[i] && (runs[i]?.status ?? 'running') === 'running');

/** Playing runs that have ended starts them again. */
export function togglePlay(): void {
  const results = useResults.getState();
  const playing = !isRunning(results);
  useResults.setState({ playing });
  for (const side of sides) side.play(playing);
  if (playing && !isRunning({ ...results, playing })) reset();
}

export function step(): void {
  useResults.setState({ playing: false });
  for (const side of sides) side.step();
}
