import { expect } from '@playwright/test';
import { experimentFromLink, relativeError, runExperiment } from '../../dist/node/index.js';
import { npyValues, SMALL, test } from './studio.js';

test.use({
  launchOptions: async ({ launchOptions }, provide) =>
    provide({
      ...launchOptions,
      args: [
        ...launchOptions.args,
        '--js-flags=--expose-gc',
        '--enable-blink-features=ForceEagerMeasureMemory',
      ],
    }),
});

/** Runs in the page: moves the three sliders in turn, and reports any result that claims to be current too early. */
async function wiggle(moves) {
  const sliders = ['λ', 'Views', 'Noise'].map((name) =>
    document.querySelector(`input[type=range][aria-label="${name}"]`),
  );
  const stale = [];
  for (let move = 0; move < moves; move++) {
    const slider = sliders[move % 5 > 2 ? 0 : move % 5];
    const stop = 35 + ((7 * move) % 23);
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(
      slider,
      stop + (Number(slider.value) === stop ? 1 : 0),
    );
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await Promise.resolve();
    stale.push(
      ...[...document.querySelectorAll('[data-testid$=-status] b')]
        .map((b) => b.textContent)
        .filter((text) => text !== 'Updating'),
    );
    await new Promise((resolve) => setTimeout(resolve, (move * 13) % 45));
  }
  return stale;
}

test('hundreds of slider moves in mid-run leave no stale result, no more workers and no more memory', async ({
  page,
  studio,
}) => {
  async function footprint() {
    await studio.settled();
    await expect(page.getByTestId('saving')).toBeVisible();
    await expect.poll(() => page.workers().length).toBe(3);
    for (const realm of [page, ...page.workers()]) await realm.evaluate(() => gc());
    return page.evaluate(async () => (await performance.measureUserAgentSpecificMemory()).bytes);
  }
  await studio.open();
  let most = 0;
  page.on('worker', () => (most = Math.max(most, page.workers().length)));
  expect(await page.evaluate(wiggle, 100)).toEqual([]);
  const before = await footprint();
  expect(await page.evaluate(wiggle, 400)).toEqual([]);
  expect((await footprint()) / before).toBeLessThan(1.25);
  expect(most).toBeLessThanOrEqual(5);

  const { runs } = await runExperiment(experimentFromLink(page.url()));
  for (const [i, side] of ['Left', 'Right'].entries()) {
    expect(
      relativeError(
        npyValues(await studio.download(`Export: ${side} reconstruction`, 'NPY')),
        runs[i].image,
      ),
    ).toBeLessThan(5e-3);
  }
});

test('a crashed worker is named, keeps its picture and can be restarted', async ({
  page,
  studio,
}) => {
  studio.expectedError = /out of cheese/;
  await studio.open();
  const before = (await studio.pixels('left')).data.join();
  for (const worker of page.workers().filter((one) => one.url().includes('/run-'))) {
    await worker.evaluate(() => void setTimeout(() => reportError(new Error('out of cheese'))));
  }
  await expect(page.getByRole('alert').first()).toContainText(/A worker crashed.*out of cheese/);
  expect((await studio.pixels('left')).data.join()).toBe(before);
  await studio.button('Try again').first().click();
  await studio.settled();
});

test('a scan that is refused in its worker is not offered again', async ({ page, studio }) => {
  await studio.open();
  await studio.section('Object and data');
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('combobox', { name: 'Phantom' }).selectOption('pick');
  const buffer = Buffer.from([0, 1, 2, 3, 250, 251, 252, 253]);
  await (await choosing).setFiles({ name: 'broken.png', mimeType: 'image/png', buffer });
  await expect(page.getByRole('alert')).toContainText('broken.png');
  await expect(studio.button('Try again')).toHaveCount(0);
});

test('absurd entries are refused by name, and a huge job gives way to the next', async ({
  page,
  studio,
}) => {
  await studio.open();
  await studio.section('Object and data');
  await studio.type('Size', 1e6);
  await expect(page.getByRole('alert')).toContainText(
    'Size must be a whole number from 8 to 4096, but is "1000000"',
  );
  await expect(studio.entry('Size')).toHaveValue('96');

  await studio.type('Views', 10_000);
  await studio.type('Size', 4096);
  await expect(studio.status('left')).toContainText('Updating');
  await studio.open(SMALL);
  expect((await studio.pixels('left')).width).toBe(96);
});

test('two threads give the image of one', async ({ page, studio }) => {
  await studio.open();
  const alone = await studio.download('Export: Left reconstruction', 'NPY');
  await studio.section('Computing');
  await page.getByLabel('Threads').selectOption('2');
  await expect(studio.status('left')).toContainText(/Converged.*2 threads/);
  expect((await studio.download('Export: Left reconstruction', 'NPY')).equals(alone)).toBe(true);
});
