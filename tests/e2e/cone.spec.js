import { expect } from '@playwright/test';
import { npyValues, test } from './studio.js';

test('the cone preset solves two volumes, and shows and saves any plane of them', async ({
  studio,
  page,
}) => {
  await studio.open('v=2&source.size=32&source.bins=32');
  await expect(studio.button('Axial')).toHaveCount(0);
  await studio.preset('Cone beam');
  await expect(page.getByLabel('Right backprojector')).toContainText('Voxel-driven');
  await expect(page.getByTestId('apart')).toContainText(/\((6\.[5-9]|7\.[0-4])%\)/);
  await studio.settled();
  const [exact, mismatched] = await studio.figures('Relative error');
  expect(exact).toBeLessThan(0.13);
  expect(mismatched).toBeGreaterThan(exact);

  await studio.button('Coronal').click();
  await studio.slider('Slice shown').fill('20');
  await expect.poll(async () => (await studio.pixels('sinogram')).height).toBe(96);
  const plane = npyValues(await studio.download('Export: Left reconstruction', 'NPY'));

  await studio.button('Volumes').click();
  await expect(studio.slider('Coronal row')).toHaveValue('20');
  const volume = npyValues(await studio.download('Save left', 'NPY'));
  expect(volume.length).toBe(64 ** 3);
  expect(plane).toEqual(volume.filter((_, i) => (i >> 6) % 64 === 20));
});
