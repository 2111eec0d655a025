import { servePool } from '../src/backends/wasm/threadPool.ts';

addEventListener('message', ({ data }) => servePool(data, () => postMessage('ready')), {
  once: true,
});
