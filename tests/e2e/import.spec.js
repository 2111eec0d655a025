import { expect } from '@playwright/test';
import {
  applyForward,
  createProjector,
  drawPhantom,
  encodePicture,
  equispacedAngles,
  relativeError,
} from '../../dist/node/index.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { npyValues, test } from './studio.js';

const geometry = {
  beam: 'parallel',
  width: 80,
  height: 80,
  pixelSize: 1,
  bins: 80,
  binSize: 1,
  anglesDeg: equispacedAngles(61, 0, 360, true),
  centre: 41,
};
const truth = drawPhantom('shepp-logan', 80);
const sinogram = encodePicture(
  { width: 80, height: 61, values: applyForward(createProjector(geometry, 'strip'), truth) },
  'npy',
);
const NAME = '<img src=x onerror=alert(1)>.npy';

test('a dropped sinogram reconstructs with its angles, and survives a reload', async ({
  page,
  studio,
}) => {
  await studio.open();
  await studio.drop([NAME, sinogram]);
  const screen = page.getByRole('dialog');
  await expect(screen.getByRole('heading', { name: `Import ${NAME}` })).toBeVisible();
  await expect(screen).toContainText('a full turn with both ends');
  await expect(studio.entry('End angle')).toHaveValue('360');
  await expect(screen.getByRole('switch', { name: 'Last view is at the end angle' })).toBeChecked();
  await expect
    .poll(async () => Number(await studio.entry('Centre').inputValue()))
    .toBeCloseTo(41, 0);
  await expect(studio.button('Reconstruct')).toBeEnabled();

  const sharp = (await studio.pixels('preview')).data.join();
  await studio.slider('Centre').press('PageUp');
  await expect.poll(async () => (await studio.pixels('preview')).data.join() === sharp).toBe(false);
  await studio.button('Auto Centre').click();
  await expect(studio.button('Reconstruct')).toBeEnabled();
  const shown = await studio.button('Reconstruct').evaluate(async (button) => {
    button.click();
    await Promise.resolve();
    return [...document.querySelectorAll('canvas')].map(({ dataset }) => dataset.panel);
  });
  expect(shown).toEqual(['fbp']);

  for (const again of [false, true]) {
    if (again) await page.reload();
    await expect(studio.button('Before and after')).toHaveAttribute('aria-pressed', 'true');
    await studio.settled();
    expect(
      relativeError(npyValues(await studio.download('Export: Left reconstruction', 'NPY')), truth),
    ).toBeLessThan(0.3);
    expect(Math.max(...(await studio.figures('Residual')))).toBeLessThan(0.03);
    expect(page.url()).toMatch(/left.tolerance=auto.*right.tolerance=auto/);
  }
});

test('the kind of data selects the data term, there and back', async ({ page, studio }) => {
  const npy = (values) => encodePicture({ width: 80, height: 61, values }, 'npy');
  const projector = createProjector(
    { ...geometry, anglesDeg: equispacedAngles(61, 0, 180) },
    'strip',
  );
  const counts = applyForward(projector, truth).map((mean) => Math.round(20 * mean));
  const model = page.locator('summary', { hasText: 'Model' });
  async function importWith(choices) {
    for (const [name, label] of Object.entries(choices))
      await page.getByRole('combobox', { name, exact: true }).selectOption({ label });
    await studio.button('Reconstruct').click();
    await studio.settled();
    const image = npyValues(await studio.download('Export: Left reconstruction', 'NPY'));
    expect(
      relativeError(
        image,
        truth.map((value) => 20 * value),
      ),
    ).toBeLessThan(0.3);
  }
  await studio.open();
  await studio.drop(
    ['pet.npy', npy(counts)],
    ['weights.npy', npy(counts.map((count) => 1 / (1 + count)))],
  );
  await importWith({ Values: 'Emission counts' });
  await expect(model).toHaveText('Model Poisson, TV');

  await studio.button('Import settings…').click();
  await importWith({ Values: 'Line integrals' });
  await expect(model).toHaveText('Model');
  await expect(page.getByText('The data term is now “Least squares”')).toBeVisible();
  await model.click();
  await page.getByLabel('Data term').selectOption('poisson');
  await studio.button('Use least squares').first().click();

  await studio.button('Import settings…').click();
  await importWith({ 'Ray weights': 'weights.npy' });
  await expect(model).toHaveText('Model Weighted, TV');
});

test('a link to a scan asks for its file, and goes on when it is dropped', async ({
  page,
  studio,
  server,
}) => {
  const files = JSON.stringify([{ name: 'scan.npy', size: sinogram.length }]);
  await page.goto(
    `${server.url}#v=1&source.kind=measured&source.files=${files}&source.options={"angles":{"start":0,"end":360,"inclusive":true}}`,
  );
  await expect(page.getByRole('alert')).toContainText('needs “scan.npy”');
  await studio.drop(['scan.npy', sinogram]);
  await studio.settled();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await studio.button('Left options').click();
  await expect(studio.entry('Tolerance')).toHaveValue('0.0003');
  await studio.button('Auto Tolerance').click();
  await expect(page).toHaveURL(/left.tolerance=auto/);
  await studio.button('Auto Tolerance').click();
  await expect(studio.entry('Tolerance')).toHaveValue('0.0003');
});

test('a failed import names the cause and leaves the work', async ({ page, studio }) => {
  await studio.open();
  const before = await studio.figures('Objective');
  for (const [files, cause] of [
    [[['cut.npy', sinogram.subarray(0, 900)]], /cut\.npy.*(truncated|damaged)/],
    [
      [
        ['scan.npy', sinogram],
        ['angles.txt', '0\n10\n20\n30\n40\n50\n60'],
      ],
      /(?=.*\b7\b)(?=.*\b61\b)/,
    ],
  ]) {
    await studio.drop(...files);
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(studio.button('Reconstruct')).toBeDisabled();
    await page.keyboard.press('Escape');
  }
  await studio.drop(['notes.json', '{"version": 1']);
  await expect(page.getByRole('alert')).toContainText('not valid JSON');
  expect(await studio.figures('Objective')).toEqual(before);
});

test('an oblong picture becomes the phantom', async ({ studio }) => {
  await studio.open();
  const values = new Float32Array(48 * 32).map((_, i) => (i % 48 < 8 && i < 48 * 4 ? 1 : 0));
  await studio.drop(['mark.tif', encodePicture({ width: 48, height: 32, values }, 'tif')]);
  await studio.button('Use as the phantom').click();
  await studio.settled();
  const { width, height, data } = await studio.pixels('left');
  expect([width, height, data[4 * (2 * 96 + 3)] > 200, data.at(-4) < 30]).toEqual([
    96,
    64,
    true,
    true,
  ]);
});

test.describe('real scans', () => {
  test.skip(!hasShared, 'The shared data is absent.');
  // Few iterations, as only the way from the file to a fitting image is at stake.
  async function reconstruct(page, studio, centre) {
    await expect(studio.button('Reconstruct')).toBeEnabled();
    await expect
      .poll(async () => Math.abs((await studio.entry('Centre').inputValue()) - centre))
      .toBeLessThan(1);
    await studio.button('Reconstruct').click();
    await expect(studio.slider('Wipe position')).toBeVisible({ timeout: 60_000 });
    await expect(studio.status('left')).toHaveText(/^Converged|· (2[6-9]|[3-9]\d|\d{3,}) iter/, {
      timeout: 90_000,
    });
    await expect.poll(async () => (await studio.figures('Residual'))[0]).toBeLessThan(0.06);
  }
  const data = (path) => sharedPath(`data/${path}`);

  for (const [path, centre, every = 4] of [
    ['tooth/tooth.h5', 295.5],
    ['tooth/tooth_row0.npy', 295.5],
    ['projection-stack/savu_nxtomo.nxs', 86],
    ['htc2022/htc2022_ta_full.mat', 279.5, 18],
    ['neutron-360/sinogram_360_neutron_image.tif', 245],
  ]) {
    test(path, async ({ page, studio }) => {
      await studio.open();
      await studio.drop(data(path));
      await studio.type('Use every', every);
      await studio.type('Binning', 2);
      await reconstruct(page, studio, centre);
      expect(page.url().includes('projector=distance')).toBe(path.startsWith('htc'));
    });
  }

  test('the projection folder', async ({ page, studio }) => {
    await studio.open();
    await studio.button('Open').click();
    const choosing = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: /^A folder/ }).click();
    await (await choosing).setFiles(data('projection-stack'));
    await reconstruct(page, studio, 86);
  });
});
