import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@playwright/test';
import sirv from 'sirv';
import { studioOn } from './studio.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

test('a master file opens with its bitshuffled frames, offline', async ({ page }) => {
  const server = createServer(sirv(pathOf('../../dist/page')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const studio = studioOn(page, `http://localhost:${server.address().port}/`);
  try {
    await studio.open();
    await page.waitForFunction(() => navigator.serviceWorker.controller);
  } finally {
    server.closeAllConnections();
    server.close();
  }

  const names = ['scan_master.h5', 'scan_data_000001.h5', 'scan_data_000002.h5'];
  await studio.drop(...names.map((name) => pathOf(`../unit/nexus/fixtures/${name}`)));
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('24 views down, 32 columns across');
  // Only the decoded frames of both files tell where the axis is.

  await expect.poll(async () => Math.round(await studio.entry('Centre').inputValue())).toBe(17);
});
