import { expect } from '@playwright/test';
import { encodeNpy } from '../../src/io/npy.ts';
import { simulate } from '../unit/scan/scans.js';
import { axeFindings, test } from './studio.js';

test.use({ viewport: { width: 1280, height: 720 } });

test('trial centres fit their tab and follow the view, and a click adopts one', async ({
  page,
  studio,
}) => {
  const { values, shape } = simulate({ centre: 40, fill: 0.75 });
  await studio.open('v=2&source.size=32&source.bins=32&left.method=fbp&right.method=fbp');
  await studio.drop(['scan.npy', encodeNpy(Float32Array.from(values), shape)]);
  await page
    .getByRole('dialog')
    .getByRole('textbox', { name: /^Centre/ })
    .fill('8');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('slider', { name: 'Centre' })).toHaveValue('8');
  await studio.button('Reconstruct').click();
  await studio.tab('Centre');
  const trials = page.getByRole('group', { name: 'Trial centres' });
  await studio.button('4').click();
  await studio.button('Higher centres').click();
  await expect(trials.getByRole('button').first()).toHaveText('32.00');
  await expect(trials.locator('canvas')).toHaveCount(9);

  const tile = trials.getByRole('button', { name: '40.00' });
  const pixels = (canvas) => canvas.evaluate((one) => one.toDataURL());
  await tile.click();
  await expect(tile).toHaveAttribute('aria-pressed', 'true');
  await expect(studio.slider('Centre')).toHaveValue('40');
  await expect(trials.getByRole('button').first()).toHaveText('24.00');
  await expect(trials.locator('canvas')).toHaveCount(9);

  await studio.tab('Histogram');
  await page.getByLabel('Colour map').last().selectOption('viridis');
  await studio.tab('Centre');
  const large = page.locator('canvas[data-panel="fbp"]').first();
  await expect
    .poll(async () => (await pixels(tile.locator('canvas'))) === (await pixels(large)))
    .toBe(true);
  await studio.button('Close up').click();
  await expect(tile.locator('canvas')).toHaveCSS('transform', /^matrix\(2, 0, 0, 2,/);

  const panel = page.getByRole('tabpanel');
  expect(await panel.evaluate((one) => one.scrollHeight - one.clientHeight)).toBe(0);
  expect(await axeFindings(page, { within: '.centre-tab' })).toEqual([]);
});
