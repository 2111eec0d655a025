import { expect } from '@playwright/test';
import { launchOptions, SWIFTSHADER_FLAGS } from '../support/chromium.js';
import { poseAsHardware, spoilReads } from './gpu-harness/driver.js';
import { test } from './studio.js';

const TINY =
  'v=1&source.size=32&source.bins=32&source.views=12&left.iterations=30&right.iterations=30';

test.use({ launchOptions: launchOptions(SWIFTSHADER_FLAGS) });

test('software graphics are used only when picked, and give the CPU’s results', async ({
  page,
  studio,
}) => {
  await studio.open(TINY);
  await studio.section('Computing');
  await studio.button('Time the back ends').click();
  await expect(page.getByRole('list', { name: 'Timings' })).toContainText(
    /SIMD: .* ms.*WebGPU: .* ms.*WebGL2: .* ms.*none found/,
  );
  await expect(studio.status('left')).toContainText('WebAssembly');
  const expected = (await studio.figures('Objective')).map((value) => expect.closeTo(value, 2));
  for (const label of ['GPU.js WebGPU', 'GPU.js WebGL2']) {
    await page.getByLabel('Solver', { exact: true }).selectOption({ label });
    await page.getByLabel('Simulation').selectOption({ label });
    await expect(page.getByRole('figure').filter({ hasText: 'Sinogram' })).toContainText(label);
    for (const side of ['left', 'right'])
      await expect(studio.status(side)).toContainText(RegExp(`Stopped.*${label}`));
    expect(await studio.figures('Objective')).toEqual(expected);
  }
});

test('after a lost context the run goes on on the CPU, and says so', async ({ page, studio }) => {
  await studio.open(TINY);
  const workers = page.workers().filter((worker) => worker.url().includes('/run-'));
  for (const worker of workers) {
    await worker.evaluate(() => {
      const { getContext } = OffscreenCanvas.prototype;
      OffscreenCanvas.prototype.getContext = function (...args) {
        return (globalThis.lastContext = getContext.apply(this, args));
      };
    });
  }
  await studio.section('Computing');
  await page.getByLabel('Solver', { exact: true }).selectOption('webgl2');
  await page.evaluate(
    (link) => (location.hash = link),
    TINY.replaceAll('=30', '=20000&X.tolerance=0').replace('X', 'left').replace('X', 'right'),
  );
  for (const side of ['left', 'right'])
    await expect(studio.status(side)).toContainText(/Running.*WebGL2/);
  await expect
    .poll(async () => Math.min(...(await studio.figures('Iterations'))))
    .toBeGreaterThan(31);
  for (const worker of workers)
    await worker.evaluate(() => lastContext.getExtension('WEBGL_lose_context').loseContext());
  await expect(studio.status('left')).toContainText('WebAssembly');
  await expect(page.getByRole('region', { name: 'Cautions' })).toContainText(
    /lost.*goes on on the CPU/i,
  );
});

test('a GPU that computes wrongly is never chosen, and if picked gives way to the CPU', async ({
  page,
  studio,
}) => {
  await page.route(/\/(jobs|run)-[^/]*\.js$/, async (route) => {
    const response = await route.fetch();
    const body = `(${poseAsHardware})(); (${spoilReads})(1.1); ${await response.text()}`;
    await route.fulfill({ response, body });
  });
  const reason = 'The GPU failed a check against the CPU: its (image|projection) is off by 10%';
  const sinogram = page.getByRole('figure').filter({ hasText: 'Sinogram' });
  await studio.open(TINY);
  await studio.section('Computing');
  const timings = page.getByRole('list', { name: 'Timings' });
  await expect(timings).toContainText(
    RegExp(`WebGL2 is not chosen. ${reason}.*hardware: Test GPU`),
  );
  await studio.type('Views', 10);
  await expect(page.getByText('10 views').first()).toBeVisible();
  await studio.settled();
  await expect(sinogram).toContainText('GPU.js webasm');
  const expected = (await studio.figures('Objective')).map((value) => expect.closeTo(value, 2));

  await page.getByLabel('Simulation').selectOption('webgl2');
  await expect(
    page.getByText(RegExp(`${reason}. The sinogram was computed on the CPU`)),
  ).toBeVisible();
  await page.getByLabel('Solver', { exact: true }).selectOption('webgl2');
  await expect(
    page.getByText(RegExp(`${reason}. The run goes on on the CPU`)).first(),
  ).toBeVisible();
  await studio.settled();
  await expect(studio.status('left')).toContainText('WebAssembly');
  expect(await studio.figures('Objective')).toEqual(expected);
});
