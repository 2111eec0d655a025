import { createPause } from './pause.ts';
import type { Progress, Run } from './run.ts';

export interface RunListeners {
  /** Called after each iteration, and awaited. */
  onProgress?: (progress: Progress) => void | Promise<void>;
  /** Called with each warning as it arises, so those on the steps come before any iteration. */
  onWarning?: (warning: string) => void;
  signal?: AbortSignal;
}

/** The gap is worked out in float64, which would add half again to such a run's memory. */
function isLargeVolume({ system }: Run): boolean {
  return system.sampling.shape.length > 2 && system.projector.columns > 2 ** 22;
}

/** Steps a run to its end and reads its result. `ended` is the time of its last iteration. */
export async function finish(run: Run, { onProgress, onWarning, signal }: RunListeners) {
  const pause = createPause(signal);
  const curve: Progress[] = [];
  const told = new Set<string>();
  function tell(): void {
    for (const warning of run.warnings) if (!told.has(warning)) onWarning?.(warning);
    run.warnings.forEach((warning) => told.add(warning));
  }
  for (;;) {
    tell();
    while (run.isRunning()) {
      await pause();
      const progress = await run.step();
      curve.push(progress);
      tell();
      await onProgress?.(progress);
    }
    const ended = performance.now();
    const wanted = run.status !== 'diverged' && !isLargeVolume(run);
    const certificate = wanted ? await run.certify() : undefined;
    const image = await run.image();
    // Reading the result may find the device lost, and the run then goes on.
    if (!run.isRunning()) return { image, curve, bound: certificate?.bound, ended };
  }
}
