import { once } from 'node:events';
import { startWorker } from './nodeWorker.ts';
import type { SpawnThread } from './threadPool.ts';

export const spawnThread: SpawnThread = async (setup) => {
  const worker = startWorker('nodePool', setup);
  await once(worker, 'message');
  worker.unref();
  return () => void worker.terminate();
};
