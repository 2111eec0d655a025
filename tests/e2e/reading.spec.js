import { expect } from '@playwright/test';
import * as ct from '../../dist/node/index.js';
import { npyValues, test } from './studio.js';

const QUICK = 'v=2&source.size=32&source.bins=32&left.method=fbp&right.method=fbp';

/** A full turn about a column near one end, of an object wider than the detector. */
function offsetScan() {
  const grids = { width: 72, height: 72, pixelSize: 1, bins: 48, binSize: 1, centre: 9.75 };
  const geometry = { beam: 'parallel', ...grids, anglesDeg: ct.equispacedAngles(60, 0, 360) };
  const truth = ct.drawPhantom('shepp-logan', 72);
  const values = ct.applyForward(ct.createProjector(geometry, 'strip'), truth);
  return ['s.npy', ct.encodePicture({ width: 48, height: 60, values }, 'npy')];
}

test('a warning’s button mends the reading, on the import screen and in the studio', async ({
  page,
  studio,
}) => {
  const first = (within) =>
    within.getByRole('list', { name: 'Warnings' }).getByRole('listitem').first();
  await studio.open(QUICK);
  await studio.drop(offsetScan());
  const dialog = page.getByRole('dialog');
  await expect(first(dialog)).toContainText(/span 360°.*read that way/);
  await expect(studio.entry('Image size')).toHaveValue('76');

  await studio.button('Undo that').click();
  await expect(studio.entry('End angle')).toHaveValue('180');
  await expect(first(dialog)).toContainText('probably wrong');
  await studio.button('Reconstruct').click();

  await studio.button('Take a full turn').click();
  await expect(page.getByText('probably wrong')).toBeHidden();
  await studio.settled();
  await expect(page).toHaveURL(/360/);
  expect(npyValues(await studio.download('Export: Left reconstruction', 'NPY'))).toHaveLength(
    76 * 76,
  );
});

test('bare numbers are read once their shape and type are given', async ({ page, studio }) => {
  const [, npy] = offsetScan();
  await studio.open(QUICK);
  await studio.drop(['s.raw', npy.subarray(-4 * 48 * 60)]);
  await page.getByRole('switch', { name: 'Raw binary' }).check();
  await page.getByLabel('Type', { exact: true }).selectOption('float32');
  await studio.type('Picture height', 60);
  await studio.type('Picture width', 48);
  await expect(studio.entry('Centre')).toHaveValue(/^9\.[78]/);
});
