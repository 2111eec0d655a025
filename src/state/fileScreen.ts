/** A screen that previews files before they are used. It has a worker of its own, so no file can harm the current work. */
import { create } from 'zustand';
import { messageOf } from '../core/errors.ts';
import { latestOnly } from './scheduler/latest.ts';
import { setPreviewing } from './studio.ts';
import { Cancelled } from './workers/client.ts';
import { jobWorker, type JobWorker } from './workers/spawn.ts';

export interface FileScreen<Preview> {
  /** Empty while the screen is closed. */
  files: File[];
  preview?: Preview;
  /** The preview does not yet answer the last change. */
  busy: boolean;
  failure?: string;
}

/** `revision` rises with each change of the files. */
export function createFileScreen<State extends FileScreen<unknown>>(
  closed: State,
  previewOf: (worker: JobWorker, state: State, revision: number) => Promise<State['preview']>,
) {
  const useScreen = create<State>(() => closed);
  let worker = jobWorker();
  useScreen.subscribe(
    ({ files }, before) => files !== before.files && setPreviewing(files.length > 0),
  );
  /** Reading a large file is worth waiting for, so only closing the screen ends the worker. */
  const enqueue = latestOnly(() => {});
  let revision = 0;

  function close(): void {
    worker.stop();
    useScreen.setState(closed, true);
  }

  function refresh(changes: Partial<State>): void {
    if (changes.files?.length === 0) return close();
    if (changes.files) revision++;
    useScreen.setState({ ...changes, busy: true });
    enqueue(async () => {
      const asked = useScreen.getState();
      if (asked.files.length === 0) return;
      const outcome = await previewOf(worker, asked, revision).then(
        (preview) => ({ preview, failure: undefined }),
        (error) => (error instanceof Cancelled ? undefined : { failure: messageOf(error) }),
      );
      const now = useScreen.getState();
      if (outcome && now.files === asked.files)
        useScreen.setState({ ...now, ...outcome, busy: now !== asked });
    });
  }

  /** Gives away the worker, with what it has read. */
  function release(): JobWorker {
    const released = worker;
    worker = jobWorker();
    return released;
  }

  /** Starts the worker while the user is still choosing. */
  function prepare(): void {
    // If it fails, so will the preview, which says why.
    if (!worker.alive) worker.call('loadImporter', undefined).catch(() => {});
  }

  return { useScreen, refresh, close, release, prepare };
}
