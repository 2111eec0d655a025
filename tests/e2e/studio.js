/** The production build, and the ways in which the specs work it. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { startStudioServer } from '../support/studioServer.js';

/** A scan that converges in a moment. */
export const SMALL = 'v=1&source.size=96&source.bins=96&source.views=24';

export const test = base.extend({
  server: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures needed from here
    async ({}, provide) => {
      const server = await startStudioServer();
      await provide(server);
      server.stop();
    },
    { scope: 'worker' },
  ],
  serviceWorkers: 'block',
  studio: async ({ page, server }, provide) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const studio = studioOn(page, server.url);
    await provide(studio);
    expect(errors.filter((message) => !studio.expectedError?.test(message))).toEqual([]);
  },
});

export function studioOn(page, url) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const status = (side) => page.getByTestId(`${side}-status`);
  async function settled() {
    // The screen is built up part by part, and this is the last.
    await page.getByLabel('Figures', { exact: true }).waitFor();
    const single = await page.locator('[data-layout=single]').count();
    for (const side of single ? ['left'] : ['left', 'right'])
      await expect(status(side)).toHaveText(/^(Converged|Stopped|Diverged)/, { timeout: 90_000 });
  }
  async function settings() {
    const drawer = page.getByRole('region', { name: 'Settings', exact: true, includeHidden: true });
    await drawer.waitFor({ state: 'attached' });
    if (await drawer.isHidden()) await button('Settings').click();
  }
  return {
    button,
    status,
    settled,
    settings,
    slider: (name) => page.getByRole('slider', { name, exact: true }),
    entry: (name) => page.getByRole('textbox', { name: RegExp(`^${name}( |$)`) }),
    tab: (name) => page.getByRole('tab', { name }).click(),
    section: (name) => settings().then(() => page.locator('summary', { hasText: name }).click()),
    async preset(name) {
      await button('Presets').click();
      await page.getByRole('button', { name }).click();
    },
    async open(link = SMALL) {
      await page.goto(`${url}#${link}`);
      await settled();
    },
    async type(name, value) {
      await this.entry(name).last().fill(String(value));
      await page.keyboard.press('Enter');
    },
    /** A row of the results table, as two numbers. */
    async figures(name) {
      const cells = await page
        .getByRole('row', { name: RegExp(`^${name}`) })
        .getByRole('cell')
        .allTextContents();
      return cells.map(Number);
    },
    /** The RGBA pixels of a panel. */
    pixels: (id) =>
      page
        .locator(`canvas[data-panel="${id}"]`)
        .first()
        .evaluate((canvas) => {
          const { width, height } = canvas;
          const data = [...canvas.getContext('2d').getImageData(0, 0, width, height).data];
          // As text, which Playwright passes on twenty times as fast.
          return JSON.stringify({ width, height, data });
        })
        .then(JSON.parse),
    /** The lines of a plot, as Plotly holds them. */
    lines: (title) =>
      page
        .getByRole('figure', { name: title, exact: true })
        .locator('.js-plotly-plot')
        .evaluate((plot) => plot.data.map(({ name, x, y }) => ({ name, x, y }))),
    async download(menu, item) {
      await button(menu).click();
      const saving = page.waitForEvent('download');
      if (item) await page.getByRole('button', { name: RegExp(`^${item}`) }).click();
      return readFileSync(await (await saving).path());
    },
    /** A folder on disk, which only the browser itself can put into a drop. */
    async dropFolder(path) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
    },
    /** Paths, or [name, bytes] pairs. */
    async drop(...files) {
      const encoded = files
        .map((file) => (Array.isArray(file) ? file : [basename(file), readFileSync(file)]))
        .map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
      await page.evaluate((list) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of list)
          dataTransfer.items.add(
            new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name),
          );
        document.body.dispatchEvent(
          new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
        );
      }, encoded);
    },
  };
}

/** The values of a float32 NPY file. */
export const npyValues = (bytes) =>
  new Float32Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);

/** What axe finds in the page or in a part of it, each as "rule: element". */
export async function axeFindings(page, { within, impacts } = {}) {
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('axe-core') });
  const { violations } = await page.evaluate((part) => axe.run(part ?? document), within);
  return violations
    .filter(({ impact }) => impacts?.includes(impact) ?? true)
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
