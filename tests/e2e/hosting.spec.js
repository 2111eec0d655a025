import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import sirv from 'sirv';
import { studioOn } from './studio.js';

const PREFIX = '/some/folder';

test('on a plain host under a sub-path it runs, asks no one else, and works offline after one visit', async ({
  page,
  context,
}) => {
  const files = sirv(fileURLToPath(new URL('../../dist/page', import.meta.url)));
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${PREFIX}/`)) return void response.writeHead(404).end();
    request.url = request.url.slice(PREFIX.length);
    files(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://localhost:${server.address().port}${PREFIX}/`;
  const elsewhere = [];
  context.on(
    'request',
    (request) =>
      /^(blob|data):/.test(request.url()) ||
      request.url().startsWith(url) ||
      elsewhere.push(request.url()),
  );

  const studio = studioOn(page, url);
  try {
    await studio.open();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await page.evaluate(() => navigator.serviceWorker.ready);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
  } finally {
    server.closeAllConnections();
    server.close();
  }

  await page.goto('about:blank');
  await studio.open();
  await expect.poll(async () => (await studio.lines('Objective')).length).toBe(2);
  await studio.drop(['table.csv', '0,1,2,3,4,4,3,2,1,0\n'.repeat(12)]);
  await expect(page.getByRole('dialog')).toContainText('12 views down, 10 columns across');
  await page.goto(`${url}?page=paper`);
  await expect(page.getByTestId('quadratic')).toBeVisible();
  expect(elsewhere).toEqual([]);
});

test('the page ships the licences of what it and its workers bundle', () => {
  const text = readFileSync(new URL('../../dist/page/licences.txt', import.meta.url), 'utf8');
  const notices = text.split(/^==== /m).slice(1);
  expect(notices.map((notice) => notice.split(' ')[0])).toEqual(
    expect.arrayContaining(['react', '@fontsource-variable/inter', 'gpu.js', 'h5wasm', 'fft.js']),
  );
  for (const notice of notices) expect(notice).toMatch(/copyright/i);
});
