import { once } from 'node:events';
import { startWorker } from './nodeWorker.ts';
import type { SpawnThread } from './team.ts';

export const spawnThread: SpawnThread = async (invitation) => {
  const worker = startWorker('nodeTeam', invitation);
  await once(worker, 'message');
  worker.unref();
  return () => void worker.terminate();
};
