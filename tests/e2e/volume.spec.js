import { expect } from '@playwright/test';
import { encodeNpy } from '../../src/io/npy.ts';
import { ballProjections, ballVolume, coneGeometry } from '../support/balls.js';
import { npyValues, test } from './studio.js';

const geometry = coneGeometry(48);
const { depth, height, width, rows, bins } = geometry;
const files = (name) => [
  [name, encodeNpy(ballProjections(geometry), [48, rows, bins])],
  ['geometry.json', JSON.stringify(geometry)],
];

test('a cone becomes a volume: region, result, cancel and refusal', async ({ page, studio }) => {
  const state = page.getByTestId('volume-state');
  const cost = page.getByTestId('volume-cost');
  const make = studio.button('Make the volume');
  await studio.open('v=2&source.size=32&source.bins=32&left.method=fbp&right.method=fbp');
  await expect(page.getByRole('link', { name: 'Volume' })).toBeHidden();
  await studio.drop(...files('balls.npy'));
  await expect(page.getByRole('combobox', { name: 'Beam' })).toHaveValue('cone');
  await expect(studio.entry('Centre row')).toHaveValue('18.3');
  await studio.button('Reconstruct').click();

  const radiograph = page.getByRole('figure', { name: 'Radiograph' });
  await expect(cost).toContainText(`${width} × ${height} × ${depth}:`);
  await radiograph.scrollIntoViewIfNeeded();
  const box = await radiograph.boundingBox();
  const at = (x, y) => [box.x + x * box.width, box.y + y * box.height];
  await page.mouse.click(...at(0.5, 10.5 / rows));
  await expect(studio.entry('Slice')).toHaveValue('10');
  await expect(page.getByText(/^Only approximate/)).toBeVisible();
  await expect(page).toHaveURL(/sharedWeights/);
  await page.mouse.move(...at(0.5, 13 / rows));
  await page.mouse.down();
  await page.mouse.move(...at(1, 30 / rows), { steps: 2 });
  await page.mouse.up();
  await expect(page.getByText(`slices 9 to 23, ${width} wide`)).toBeVisible();
  await studio.section('Region');
  await studio.type('First slice', 4);

  await make.click();
  await expect(state).toHaveText(/^Finished/);
  const made = npyValues(await studio.download('Save volume', 'NPY'));
  const truth = ballVolume(geometry).subarray(4 * height * width, 24 * height * width);
  expect(made).toHaveLength(truth.length);
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
  expect(norm(made.map((value, i) => value - truth[i])) / norm(truth)).toBeLessThan(0.2);

  // A run that would never end, with a λ of the user's.
  await page.getByRole('link', { name: 'Studio' }).click();
  await page.getByRole('combobox', { name: 'Left method' }).selectOption('tv');
  await studio.type('λ', 0.0123);
  await studio.button('Left options').click();
  await studio.type('Tolerance', 0);
  await studio.type('Iterations', 1e7);
  await page.keyboard.press('Escape');
  await page.getByRole('link', { name: 'Volume' }).click();
  await expect(state).toContainText('Out of date');
  await make.click();
  await expect(state).toHaveText(/^Running: iteration/);
  await studio.button('Cancel').click();
  await expect(state).toHaveText(/^Unfinished: cancelled at iteration \d+\.\s*$/);
  await expect(page.getByRole('heading', { name: /^balls.*λ = 0.0123/ })).toBeVisible();
  await expect(page.getByLabel('At the crosshair')).toContainText(/Value 0\.0[12]/);
  await page.getByRole('button', { name: /^Bin by 2/ }).click();
  await expect(cost).toContainText(`${width / 2} × ${height / 2} × 10:`);

  await page.evaluate(() => Object.defineProperty(navigator, 'deviceMemory', { value: 0.25 }));
  await studio.button('FDK').click();
  await expect(page.getByRole('alert')).toContainText('the page can use 192 MB');
  await expect(make).toBeDisabled();

  await studio.drop(...files('other.npy'));
  await studio.button('Reconstruct').click();
  await page.getByRole('link', { name: 'Volume' }).click();
  await expect(page.getByText('Choose a region and a method')).toBeVisible();
});
