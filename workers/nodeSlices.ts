import { parentPort, workerData } from 'node:worker_threads';
import { serveSlices } from '../src/cli/stack/sliceWorker.ts';

if (parentPort) serveSlices(workerData, parentPort);
