import { expect } from '@playwright/test';
import { equispacedAngles } from '../../src/core/geometry.ts';
import { projectEllipses } from '../../src/core/phantoms/lineIntegrals.ts';
import { hdf5 } from '../unit/nexus/support.js';
import { axeFindings, npyValues, test } from './studio.js';

const SIZE = 48;
const TINY = `v=1&source.size=${SIZE}&source.bins=${SIZE}&source.views=16`;

test.use({ viewport: { width: 1280, height: 720 } });

/** The places on screen of a panel's pixels, as its canvas has them. */
async function placesOn(page, id) {
  const { x, y, width, height } = await page
    .locator(`.picture canvas[data-panel="${id}"]`)
    .boundingBox();
  return (column, row) => [x + ((column + 0.5) * width) / SIZE, y + ((row + 0.5) * height) / SIZE];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  await page.mouse.up();
}

test('a region is measured exactly, and the window and colours are set on the histogram', async ({
  page,
  studio,
}) => {
  await studio.open(TINY);
  const image = npyValues(await studio.download('Export: Left reconstruction', 'NPY'));
  await studio.tab('Histogram');
  const region = page.getByRole('region', { name: 'Region' });
  await expect(region).toContainText('Whole image 48 × 48 px');
  const at = await placesOn(page, 'left');
  await drag(page, at(30, 25), at(11, 16));
  await expect(region).toContainText('Region 20 × 10 px');
  await expect(page.locator('.picture .region')).toHaveCount(2);
  const inside = image.filter(
    (_, i) => i % SIZE >= 11 && i % SIZE <= 30 && i >= 16 * SIZE && i < 26 * SIZE,
  );
  const cells = region.getByRole('row', { name: /^Left/ }).getByRole('cell');
  await expect(cells.first()).toHaveText(
    (inside.reduce((sum, value) => sum + value) / 200).toPrecision(3),
  );
  await expect(cells.last()).toHaveText(Math.max(...inside).toPrecision(3));
  expect(await axeFindings(page, { within: '.histogram-tab' })).toEqual([]);

  await page.mouse.click(...at(5, 5));
  await expect(region).toContainText('Whole image');
  for (const key of ['[', 'ArrowRight', 'ArrowRight', 'ArrowDown', ']'])
    await page.keyboard.press(key);
  await expect(region).toContainText('Region 3 × 2 px');
  await page.keyboard.press('Escape');
  await expect(region).toContainText('Whole image');

  const handle = studio.slider('High end of the window');
  await handle.press('ArrowLeft');
  await expect(studio.entry('Window high')).toHaveValue('0.99');
  const label = async (text) => {
    const { x, y, width } = await page
      .locator('.histogram .labels')
      .getByText(text, { exact: true })
      .boundingBox();
    return [x + width / 2 + 8, y - 80];
  };
  await drag(page, await label('1'), await label('0.5'));
  await expect(studio.entry('Window high')).toHaveValue(/^0\.(49|5|51)$/);
  await page.getByLabel('Colour map').selectOption('viridis');
  const brightest = 4 * image.indexOf(Math.max(...image));
  await expect
    .poll(async () => (await studio.pixels('left')).data.slice(brightest, brightest + 3))
    .toEqual([253, 231, 37]);
});

test('a limited-angle scan is not burnt out, and its wide frame has a true scale bar, cursor and pan', async ({
  page,
  studio,
}) => {
  const anglesDeg = equispacedAngles(40, 0, 40);
  const disc = { value: 0.03, a: 0.8, b: 0.8, x: 0, y: 0, angleDeg: 0 };
  const value = projectEllipses([disc], SIZE / 2, {
    beam: 'parallel',
    bins: SIZE,
    binSize: 1,
    anglesDeg,
  });
  const pixel = 'measurement/instrument/detector/actual_pixel_size';
  const file = await hdf5({
    'exchange/data': { data: value, shape: [40, 1, SIZE] },
    'exchange/theta': anglesDeg,
    [pixel]: 0.5,
    [`${pixel}@units`]: 'mm',
  });
  await studio.open(TINY);
  await studio.drop(['disc.h5', await file.read(0, file.size)]);
  await studio.button('Reconstruct').click();
  await expect(page.locator('.picture canvas[data-panel="fbp"]')).toBeVisible();
  await expect(studio.status('left')).toHaveText(/^(Converged|Stopped)/);
  const white = async () =>
    (await studio.pixels('left')).data.filter((level, i) => i % 4 === 0 && level === 255).length;
  await expect.poll(white).toBeLessThan(0.01 * SIZE ** 2);
  expect(Number(await studio.entry('Window high').inputValue())).toBeGreaterThan(0.05);

  const frame = await page.locator('.picture .frame').boundingBox();
  expect(frame.width).toBeGreaterThan(1.3 * frame.height);
  for (const zoomed of [false, true]) {
    if (zoomed) await studio.button('Zoom in').click();
    const at = await placesOn(page, 'left');
    const bar = page.locator('.picture .scale-bar');
    const side = at(1, 0)[0] - at(0, 0)[0];
    expect(at(0, 1)[1] - at(0, 0)[1]).toBeCloseTo(side, 1);
    const [length, unit] = (await bar.textContent()).split(' ');
    expect([(await bar.boundingBox()).width, unit]).toEqual([
      expect.closeTo((length / 0.5) * side, 0),
      'mm',
    ]);
    await page.mouse.move(...at(30, 20));
    await expect(page.locator('.picture .readout')).toHaveText(/^\(30, 20\) .* mm⁻¹$/);
  }
  await studio.button('Pan').click();
  const before = await placesOn(page, 'left');
  await drag(page, before(30, 20), before(30, 25));
  expect((await placesOn(page, 'left'))(30, 20)[1]).toBeCloseTo(before(30, 25)[1], -0.5);
  await expect(page.getByRole('region', { name: 'Region' })).toContainText(
    'Whole image 48 × 48 px, 24 × 24 mm',
  );
});
