import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { relativeError } from '../../dist/node/index.js';
import { experimentInPng } from '../../src/export/pngText.ts';
import { encodeNpy } from '../../src/io/npy.ts';
import { report } from '../support/cli.js';
import { readFloat32Npy } from '../support/shared.js';
import { axeFindings, npyValues, SMALL, test } from './studio.js';

const saved = (name) => fileURLToPath(new URL(`../saved/${name}`, import.meta.url));

test('every panel’s PNG decodes to the pixels shown', async ({ studio }) => {
  await studio.open(`${SMALL}&view.window=[0,0.5]&view.colourMap=viridis`);
  const titles = {
    phantom: 'Phantom',
    sinogram: 'Sinogram',
    left: 'Left reconstruction',
    right: 'Right reconstruction',
    difference: 'Difference',
    fbp: 'FBP',
    'left-error': 'Left error',
    'right-error': 'Right error',
  };
  for (const [id, title] of Object.entries(titles)) {
    const { width, height, channels, data } = decode(
      await studio.download(`Export: ${title}`, 'PNG'),
    );
    const shown = await studio.pixels(id);
    expect([width, height]).toEqual([96, id === 'sinogram' ? 24 : 96]);
    const rgba = shown.data.map((_, i) =>
      i % 4 === 3 ? 255 : data[(i >> 2) * channels + (channels > 1 ? i % 4 : 0)],
    );
    expect(rgba.join() === shown.data.join(), title).toBe(true);
    expect(new Set(data).size).toBeGreaterThan(3);
  }
});

test('deep and float exports hold the values, and “run” reproduces them', async ({
  studio,
}, info) => {
  await studio.open();
  const values = npyValues(await studio.download('Export: Right reconstruction', 'NPY'));
  const deep = decode(await studio.download('Export: Right reconstruction', '16-bit PNG'));
  expect([...deep.data]).toEqual(
    [...values].map((value) => Math.round(65535 * Math.min(1, Math.max(0, value)))),
  );
  expect(
    (await studio.download('Export: Right reconstruction', 'TIFF')).includes(
      Buffer.from(values.buffer),
    ),
  ).toBe(true);

  writeFileSync(
    info.outputPath('experiment.json'),
    await studio.download('Share', 'Save experiment'),
  );
  report('run', info.outputPath('experiment.json'), '--out', info.outputPath('out'));
  expect(relativeError(readFloat32Npy(info.outputPath('out/right.npy')), values)).toBeLessThan(
    1e-4,
  );
});

test('plots and curves export', async ({ studio }) => {
  await studio.open();
  const [left, right] = await studio.figures('Iterations');
  const plot = decode(await studio.download('Export plot: Objective', 'PNG'));
  expect([plot.width, plot.height]).toEqual([1600, 1000]);
  expect(new Set(plot.data).size).toBeGreaterThan(100);
  expect(String(await studio.download('Export plot: Objective', 'SVG'))).toMatch(
    /^<svg[^]*TV, exact adjoint/,
  );
  for (const [menu, item] of [
    ['Export plot: Objective', 'CSV'],
    ['Share', 'All curves'],
  ]) {
    expect(
      String(await studio.download(menu, item))
        .trim()
        .split('\n'),
    ).toHaveLength(1 + left + right);
  }
});

test('a link brings its view, and a PNG holds the part in view unless the whole is asked for', async ({
  page,
  studio,
}) => {
  await studio.open(`${SMALL}&view.zoom=4&view.centre=[0.375,0.5]`);
  const part = decode(await studio.download('Export: Left reconstruction', 'PNG'));
  const whole = decode(await studio.download('Export: Left reconstruction', 'Whole PNG'));
  expect([whole.width, whole.height]).toEqual([96, 96]);
  // The frame is not quite square, and its shorter side sets the zoom.
  expect(Math.min(part.width, part.height)).toBe(24);
  const [left, top] = [36 - part.width / 2, 48 - part.height / 2];
  const at = (i) => (top + Math.floor(i / part.width)) * 96 + left + (i % part.width);
  expect([...part.data]).toEqual(Array.from(part.data, (_, i) => whole.data[at(i)]));

  const steps = await page.evaluate(() => history.length);
  await studio.tab('Profile');
  await expect(page).toHaveURL(/view.zoom=4.*view.tab=profile/);
  expect(await page.evaluate(() => history.length)).toBe(steps);
});

test('the figure of a newly opened scan has what is chosen, its name and its experiment', async ({
  page,
  studio,
}) => {
  await studio.open();
  const sinogram = npyValues(await studio.download('Export: Sinogram', 'NPY'));
  await studio.drop(['Zahn Ü:1.npy', encodeNpy(sinogram, [24, 96])]);
  await studio.button('Reconstruct').click();
  await studio.button('Share').click();
  await page.getByRole('button', { name: /^Figure/ }).click();
  const dialog = page.getByRole('dialog', { name: 'Figure' });
  const preview = dialog.getByRole('figure');
  await expect(preview).toHaveAccessibleName('Preview of Zahn Ü:1: FBP; TV, exact adjoint');
  await expect(dialog.getByRole('radio', { name: 'As zoomed' })).toBeDisabled();
  await dialog.getByRole('checkbox', { name: 'FBP' }).press('Space');
  await dialog.getByRole('checkbox', { name: 'Objective' }).check();
  await expect(preview).toHaveAccessibleName(/: TV, exact adjoint; Objective$/);
  expect(await axeFindings(page, { within: 'dialog[open]' })).toEqual([]);

  const saving = page.waitForEvent('download');
  await studio.button('Save PNG').click();
  const file = await saving;
  expect(file.suggestedFilename()).toBe('zahn-ü-1-figure.png');
  const bytes = readFileSync(await file.path());
  expect(decode(bytes).width).toBe(1728);
  expect(experimentInPng(bytes, 'figure')).toMatchObject({
    single: true,
    source: { files: [{ name: 'Zahn Ü:1.npy' }] },
  });
  await page.keyboard.press('Escape');
  await expect(studio.button('Share')).toBeFocused();
});

test('a dropped PNG export restores its experiment', async ({ page, studio }) => {
  await studio.open(`${SMALL}&weights.lambda=1.5&right.backprojector=pixel`);
  const png = await studio.download('Export: Difference', 'PNG');
  await studio.open('v=1&source.size=32&source.bins=32');
  await studio.drop(['difference.png', png]);
  await expect(page.getByLabel('Right backprojector')).toHaveValue('pixel');
  await expect(studio.entry('λ TV')).toHaveValue('1.5');
  await expect(studio.entry('Views')).toHaveValue('24');
});

test('the link, file and PNG of version 1 open with their results', async ({ studio }) => {
  const errors = JSON.parse(readFileSync(saved('v1-results.json'), 'utf8')).map(({ error }) =>
    expect.closeTo(error, 2),
  );
  await studio.open(readFileSync(saved('v1-link.txt'), 'utf8').trim().split('#')[1]);
  expect(await studio.figures('Relative error')).toEqual(errors);
  for (const name of ['v1.json', 'v1.png']) {
    await studio.open();
    await studio.drop(saved(name));
    await expect.poll(() => studio.figures('Relative error')).toEqual(errors);
  }
});

test('reload and the back button keep the work, and a copied link holds it', async ({
  page,
  context,
  studio,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await studio.open();
  await studio.type('Views', 31);
  await page.reload();
  await expect(studio.entry('Views')).toHaveValue('31');
  await studio.button('Share').click();
  await page.getByRole('button', { name: /^Copy link/ }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(page.url());
  await page.goBack();
  await expect(studio.entry('Views')).toHaveValue('24');
  await studio.settled();
});

test('a bad or newer link names its fault, and the studio still runs', async ({ page, studio }) => {
  await studio.open();
  await studio.open('v=1&source.views=many');
  await expect(page.getByRole('alert')).toContainText('“source.views” must be a whole number');
  await expect(studio.entry('Views')).toHaveValue('24');
  await page.goto('about:blank');
  await studio.open('v=9');
  await expect(page.getByRole('alert')).toContainText('“version” is 9');
});
