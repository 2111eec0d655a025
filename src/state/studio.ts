/** Turns each change of the experiment into the least work that brings the results up to date. */
import { InputError } from '../core/errors.ts';
import { filesOf } from '../experiment/experiment.ts';
import { listed } from '../scan/findings.ts';
import { coresAreSpare, useCompute } from './compute.ts';
import { SIDES, useExperiment } from './experiment.ts';
import { fileSetFor, missingFiles, useFiles } from './files.ts';
import { createLiveSide } from './liveSide.ts';
import { complain, dismiss } from './notices.ts';
import { usePreferences } from './preferences.ts';
import { useResults } from './results.ts';
import { Cancelled } from './workers/client.ts';
import { latestOnly } from './workers/latest.ts';
import { jobWorker } from './workers/spawn.ts';

const HANDOVER_MS = 10;
const LOAN_MS = 45;

const sides = SIDES.map(createLiveSide);
const acquisitionWorker = jobWorker();
const enqueue = latestOnly(() => acquisitionWorker.stop());

function rebuildAcquisition(): void {
  enqueue(async () => {
    const { source } = useExperiment.getState();
    try {
      const missing = missingFiles(source).map(({ name }) => name);
      if (missing.length > 0) {
        throw new InputError(
          `This experiment needs ${listed(missing)}, which is not stored in it. Drop it on the page, or use Open.`,
        );
      }
      const backend = usePreferences.getState().projection;
      const hardware = useCompute.getState().graphics?.find((found) => found.hardware)?.mode;
      const acquisition = await acquisitionWorker.call(
        'acquisition',
        { source, backend, hardware, ...fileSetFor(source) },
        (phantom) => {
          if (!useResults.getState().acquisition) useResults.setState({ firstPhantom: phantom });
        },
      );
      dismiss('acquisition');
      useResults.setState({
        acquisition: { ...acquisition, source },
        acquisitionFailed: false,
        firstPhantom: undefined,
      });
      reset();
    } catch (error) {
      if (error instanceof Cancelled || source !== useExperiment.getState().source) return;
      useResults.setState({ acquisitionFailed: true });
      complain(
        'acquisition',
        error,
        error instanceof InputError ? undefined : { label: 'Try again', run: rebuildAcquisition },
      );
    }
  });
}

export function startStudio(): void {
  rebuildAcquisition();
  for (const side of sides) side.prepare();

  useExperiment.subscribe((now, before) => {
    if (now.source !== before.source) return rebuildAcquisition();
    for (const index of SIDES) {
      if (now.model !== before.model || now.sides[index] !== before.sides[index])
        sides[index].restart(false);
      else if (now.weights !== before.weights)
        sides[index].restart(usePreferences.getState().warmStart);
    }
  });
  useFiles.subscribe(
    () => filesOf(useExperiment.getState().source).length > 0 && rebuildAcquisition(),
  );
  usePreferences.subscribe((now, before) => {
    if (now.projection !== before.projection) rebuildAcquisition();
    else if (now.solver !== before.solver || now.threads !== before.threads) reset();
  });
}

export function reset(): void {
  for (const side of sides) side.restart(false);
}

export const isRunning = ({ playing, runs, failures }: ReturnType<typeof useResults.getState>) =>
  playing && SIDES.some((i) => !failures[i] && (runs[i]?.status ?? 'running') === 'running');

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

/**
 * With a run on every core, the page's own thread gets half a core and its tasks take twice as
 * long. Before a heavy one, this has the runs stand aside; it resolves once they have.
 */
export async function borrowCore(): Promise<void> {
  if (coresAreSpare() || !isRunning(useResults.getState())) return;
  for (const side of sides) side.rest(LOAN_MS);
  await new Promise((resolve) => setTimeout(resolve, HANDOVER_MS));
}
