import { parentPort, workerData } from 'node:worker_threads';
import { serveTeam } from '../src/backends/wasm/team.ts';

serveTeam(workerData, () => parentPort?.postMessage('ready'));
