import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenOnLoopback } from '../../../src/cli/loopback.ts';
import { pageFiles } from '../../../src/cli/pageFiles.ts';
import { cli } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { startStudioServer } from '../../support/studioServer.js';

const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

function serversOf(answer) {
  const made = [];
  onTestFinished(() => made.forEach((server) => server.close().closeAllConnections()));
  return { made, create: () => made[made.push(createServer(answer)) - 1] };
}

test('the default port is not Vite’s, and the help says how older links open', () => {
  expect(cli('serve', '--help').stdout).toMatch(/--port <n> +21917,[^]*--port 5173/);
});

describe.skipIf(!hasIpv6)('localhost', () => {
  test('answers by IPv4 and by IPv6', async () => {
    const { url, stop } = await startStudioServer();
    onTestFinished(stop);
    for (const host of ['127.0.0.1', '[::1]'])
      expect(await (await fetch(url.replace('localhost', host))).text()).toMatch('Adjoint Studio');
  });

  test('is all that is bound, and a port that is taken by IPv6 alone is refused', async () => {
    const { made, create } = serversOf();
    const port = await listenOnLoopback(create, 0);
    expect(made.map((server) => server.address().address)).toEqual(['127.0.0.1', '::1']);
    await once(made[0].close(), 'close');
    await expect(listenOnLoopback(create, port)).rejects.toThrow(/EADDRINUSE.*::1/);
    expect(made.filter((server) => server.listening)).toEqual([made[1]]);
  });
});

test('a machine without IPv6 is served by IPv4', async () => {
  const { made, create } = serversOf();
  const refusal = Object.assign(new Error('no IPv6'), { code: 'EADDRNOTAVAIL' });
  const refusing = (server) =>
    Object.assign(server, {
      listen: () => (queueMicrotask(() => server.emit('error', refusal)), server),
    });
  const port = await listenOnLoopback(() => (made.length ? refusing(create()) : create()), 0);
  expect(made[0].address()).toMatchObject({ address: '127.0.0.1', port });
});

describe('during a rebuild', () => {
  const root = join(scratchFolder(), 'page');
  function build(name) {
    rmSync(root, { recursive: true, force: true });
    mkdirSync(join(root, 'assets'), { recursive: true });
    writeFileSync(join(root, 'index.html'), `the page of ${name}`);
    writeFileSync(join(root, 'assets', `${name}.js`), name);
  }
  async function serving(wrap = (answer) => answer) {
    build('old');
    const port = await listenOnLoopback(serversOf(wrap(pageFiles(root))).create, 0);
    return (path, options) => fetch(`http://127.0.0.1:${port}/${path}`, options);
  }

  test('a file that is gone is a 404, and the new ones are served whole', async () => {
    const get = await serving();
    expect(await (await get('assets/old.js')).text()).toBe('old');
    rmSync(root, { recursive: true });
    expect((await get('')).status).toBe(404);
    build('the-new-one');
    const gone = await get('assets/old.js');
    expect([gone.status, gone.headers.get('cache-control')]).toEqual([404, null]);
    expect(await (await get('assets/the-new-one.js')).text()).toBe('the-new-one');
    const page = await get('');
    expect(await page.text()).toBe('the page of the-new-one');
    expect(page.headers.get('cache-control')).toBe('no-cache');
  });

  test('a file that goes as it is being sent, or a bad range, ends only that request', async () => {
    const get = await serving((answer) => (request, response) => {
      answer(request, response);
      if (request.url.endsWith('old.js')) rmSync(join(root, 'assets/old.js'));
    });
    await expect(get('assets/old.js')).rejects.toThrow('fetch failed');
    await expect(get('', { headers: { range: 'bytes=5-2' } })).rejects.toThrow('fetch failed');
    expect((await get('')).status).toBe(200);
  });
});
