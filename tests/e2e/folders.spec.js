import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { encodePicture } from '../../dist/node/index.js';
import { npyValues, test } from './studio.js';

test('a dropped folder keeps its flats apart from projections of the same names', async ({
  page,
  studio,
}, { outputDir }) => {
  const scan = join(outputDir, 'dark_chocolate');
  const write = (path, level) => {
    const values = Float32Array.from({ length: 64 }, (_, i) => level((i % 32) - 15.5));
    mkdirSync(dirname(join(scan, path)), { recursive: true });
    writeFileSync(join(scan, path), encodePicture({ width: 32, height: 2, values }, 'npy'));
  };
  const disc = (u) => 0.1 * Math.sqrt(Math.max(0, 100 - u * u));
  for (let i = 0; i < 20; i++) write(`proj/img_${i}.npy`, (u) => 100 + 900 * Math.exp(-disc(u)));
  write('flat/img_0.npy', () => 1000);
  write('dark/img_0.npy', () => 100);
  writeFileSync(join(scan, 'notes.json'), '{"operator": "x"}');
  writeFileSync(join(scan, 'LICENSE'), 'Use it as you like.');

  await studio.open('v=2&source.size=32&source.bins=32&left.method=fbp&right.method=fbp');
  await studio.dropFolder(scan);
  await expect(page.getByRole('dialog')).toContainText('20 NPY files');
  await expect(
    page.getByRole('heading', { name: 'Import dark_chocolate (24 files)' }),
  ).toBeVisible();
  await expect(page.getByRole('dialog')).toContainText('2 left aside');
  await expect(page.getByRole('option', { name: /LICENSE|notes/ })).toHaveCount(0);
  await studio.button('Reconstruct').click();
  async function expectDisc() {
    await expect(page.getByText('Left residual')).toBeVisible();
    await studio.settled();
    const sinogram = npyValues(await studio.download('Export: Sinogram', 'NPY'));
    expect(sinogram).toHaveLength(20 * 32);
    expect(sinogram[16]).toBeCloseTo(disc(0.5), 4);
  }
  await expectDisc();
  await page.reload();
  await expectDisc();

  // Someone else gets the link, and a copy of the folder under another name.
  await page.evaluate(() => void indexedDB.deleteDatabase('adjoint-studio'));
  await page.reload();
  await expect(page.getByText(/This experiment needs/)).toBeVisible();
  renameSync(scan, `${scan}_copy`);
  await studio.button('Open').click();
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: /^A folder/ }).click();
  await (await choosing).setFiles(`${scan}_copy`);
  await expectDisc();
});
