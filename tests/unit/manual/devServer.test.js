import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { manual } from '../../../src/manual/plugin.ts';

test('the development server has the manual too', async () => {
  const server = await createServer({
    configFile: false,
    plugins: [manual],
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, watch: null, ws: false },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const get = (path) => fetch(server.resolvedUrls.local[0] + path);

  const front = await get('manual');
  expect(front.url).toMatch(/\/manual\/$/);
  expect(await front.text()).toContain('<title>Overview');
  expect((await get('manual/manual.css?v=1')).headers.get('content-type')).toBe('text/css');
  expect((await get('manual/absent.html')).status).toBe(404);
});
