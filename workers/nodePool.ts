import { parentPort, workerData } from 'node:worker_threads';
import { servePool } from '../src/backends/wasm/threadPool.ts';

servePool(workerData, () => parentPort?.postMessage('ready'));
