import { serveTeam } from '../src/backends/wasm/team.ts';

addEventListener('message', ({ data }) => serveTeam(data, () => postMessage('ready')), {
  once: true,
});
