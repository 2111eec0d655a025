/**
 * The roll of the cone on the import screen. Its search reads many whole views, so it has a worker
 * of its own, and neither the preview nor the button waits for it.
 */
import { create } from 'zustand';
import type { Findings } from '../../scan/findings.ts';
import { same } from '../experiment.ts';
import { useImport } from '../importer.ts';
import { latestOnly } from '../scheduler/latest.ts';
import { volumeWorker } from '../workers/spawn.ts';

export const useFoundRoll = create<{ roll?: Findings['roll']; searching: boolean }>(() => ({
  searching: false,
}));

const worker = volumeWorker();
const enqueue = latestOnly(() => {});
let asked: ReturnType<typeof question>;

function question() {
  const {
    options: { slice: _, ...options },
    preview,
  } = useImport.getState();
  const cone = preview?.findings.beam?.value === 'cone' && !preview.problem;
  return cone && typeof options.roll !== 'number' ? options : undefined;
}

async function search(): Promise<void> {
  const options = asked;
  if (!options) return;
  // Whatever makes either call fail is told where the volume is planned.
  if (!worker.alive) worker.call('open', useImport.getState().files).catch(() => {});
  const roll = await worker.call('roll', options).catch(() => undefined);
  if (options === asked) useFoundRoll.setState({ roll, searching: false });
}

function review(): void {
  if (useImport.getState().busy || same(question(), asked)) return;
  asked = question();
  useFoundRoll.setState({ roll: undefined, searching: asked !== undefined });
  enqueue(search);
}

useImport.subscribe((now, before) => {
  if (now.files !== before.files) {
    worker.stop();
    asked = undefined;
    useFoundRoll.setState({ searching: false }, true);
  }
  review();
});
review();
