import { Worker, type TransferListItem } from 'node:worker_threads';

/** The address space for a worker's compiled JavaScript. Node would reserve 512 MB for each. */
const CODE_RANGE_MB = 32;

/** Starts one of the workers/ that the Node build puts beside this code. */
export function startWorker(
  name: 'nodePool' | 'nodeSlices' | 'nodePair',
  workerData: unknown,
  transferList?: TransferListItem[],
): Worker {
  // Flags such as --input-type belong to the caller's own script, and would stop a worker's.
  return new Worker(new URL(`${name}.js`, import.meta.url), {
    workerData,
    transferList,
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: CODE_RANGE_MB },
  });
}
