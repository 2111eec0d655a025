/** The map, and the sweep of the bin size. */
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { relativeError } from '../../src/core/vector.ts';
import { axeFindings, npyValues, test } from './studio.js';

const TINY = 'v=2&source.size=48&source.bins=48&source.views=12';

async function expectAccessible(page) {
  expect(await axeFindings(page, { within: '.charts' })).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  const tops = await page
    .getByRole('tab')
    .evaluateAll((tabs) => tabs.map(({ offsetTop }) => offsetTop));
  // A phone has the eight tabs in two even rows.
  const rows = [...new Set(tops)].map((top) => tops.filter((other) => other === top).length);
  expect(rows).toEqual(page.viewportSize().width > 480 ? [8] : [4, 4]);
}

test('a click on the map adopts what the cell measured', async ({ page, studio }) => {
  const panel = page.getByRole('tabpanel');
  await studio.open(TINY);
  await studio.tab('Map');
  await expect(panel).toContainText('32 pixels across, not 48, and a click adopts that size too');
  const plan = {
    'λ from': 0.01,
    'λ to': 0.3,
    Columns: 2,
    'Views from': 5,
    'Views to': 10,
    Rows: 2,
  };
  for (const [name, value] of Object.entries(plan)) await studio.type(name, value);
  await studio.button('Start map').click();
  await expect(panel.getByRole('button', { name: /stable \(no growing mode\)/ })).toHaveCount(4);

  const saving = page.waitForEvent('download');
  await studio.button('Export the map as CSV').click();
  const csv = readFileSync(await (await saving).path(), 'utf8');
  const [header, ...lines] = csv.split('\n').map((line) => line.split(','));
  const measured = Object.fromEntries(header.map((name, i) => [name, lines[2][i]]));
  expect(measured).toMatchObject({ lambda: '0.01', views: '10', size: '32', harm: 'ruinous' });

  // This cell does not settle, so it would end elsewhere if it went on from its neighbour.
  await panel.getByRole('button', { name: /^Adopt λ = 0\.3, 10 views/ }).click();
  await expect.poll(async () => (await studio.pixels('right')).width).toBe(32);
  await studio.settled();
  const cell = panel.getByRole('button', { name: /^Adopt λ = 0\.01, 10 views: bias .* ruinous/ });
  await cell.press('Enter');
  await expect(panel.getByRole('button', { pressed: true })).toHaveText(await cell.textContent());
  await expect(studio.status('right')).toHaveText(/^Stopped/);
  await studio.settled();
  const imageOf = async (side) =>
    npyValues(await studio.download(`Export: ${side} reconstruction`, 'NPY'));
  const [left, right] = [await imageOf('Left'), await imageOf('Right')];
  expect(relativeError(right, left)).toBeCloseTo(Number(measured.bias), 4);

  await expectAccessible(page);
  await expect(panel).not.toContainText('From earlier settings');
  await studio.type('Noise', 1);
  await expect(panel).toContainText('From earlier settings');
  await expect(cell).toHaveAttribute('aria-pressed', 'false');
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 375, height: 740 });
  await expectAccessible(page);
});

test('a map can be cancelled, and says why it cannot start', async ({ page, studio }) => {
  await studio.open(TINY);
  await studio.tab('Map');
  await page.getByLabel('Size of the map’s image').selectOption('256');
  await studio.button('Start map').click();
  await expect(page.getByRole('progressbar', { name: 'Map progress' })).toBeVisible();
  await studio.button('Cancel').click();
  await studio.type('Views from', 90);
  await studio.button('Start map').click();
  await expect(page.getByRole('alert')).toContainText('rows must rise, not go from 90 to 80');
  await page.getByRole('combobox', { name: /^Right backprojector/ }).selectOption('exact');
  await expect(page.getByRole('tabpanel')).toContainText('Neither side is mismatched');
});

test('a sweep of the bin size plots the bias, and a click adopts the bins', async ({
  page,
  studio,
}) => {
  await studio.open(TINY);
  await studio.tab('Sweep');
  await page.getByLabel('What to sweep').selectOption('binSize');
  await studio.type('values', 3);
  await studio.button('Start sweep').click();
  await studio.button('Adopt bin size = 1.41').click();
  await expect(page).toHaveURL(/source\.bins=34/);
  await expect.poll(async () => (await studio.lines('Bias'))[0].x).toEqual([0.5, 1.41, 4]);
  await expect(page.getByRole('tabpanel')).not.toContainText('From earlier settings');
});
