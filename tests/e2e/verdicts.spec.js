import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { SMALL, test } from './studio.js';

const answer = (page, question) => page.getByRole('listitem', { name: question });
const cautions = (page) => page.getByRole('region', { name: 'Cautions' });
const COARSE = 'v=2&source.size=32&source.bins=16&source.views=30';

test('a ruinous mismatch is told from a harmless one, and the advice does what it says', async ({
  page,
  studio,
}) => {
  const verdict = page.getByTestId('right-verdict');
  await studio.open(`${SMALL}&weights.lambda=1000`);
  await expect(verdict).toContainText(/^Harmless: 0.009\d?% off/);
  await verdict.click();
  await expect(page.getByRole('tabpanel')).toContainText(
    /Does it settle\?.*How far off does it end\?.*What does it save\?.*What is proved\?/,
  );
  await expect(answer(page, 'What is proved?')).toContainText(
    /fails by a factor of 8530.*larger than the image/,
  );
  await expect(answer(page, 'What does it save?')).toContainText(/time to the solution.*races/s);
  await expect(page.getByRole('group', { name: /Advice/ })).toHaveCount(0);

  await studio.open(`${SMALL}&weights.lambda=0.01`);
  await expect(verdict).toContainText(/^Ruinous: 5\d% off/);
  await expect(answer(page, 'How far off')).toContainText(/14% from the phantom/);
  await page.getByRole('button', { name: /^Correction .*error 14%/ }).click();
  await expect(page).toHaveURL(/right.correctEvery=auto/);
  await expect(verdict).toContainText(/^(Harmless:|It ends at least) 0\.\d+% off/);
  await expect.poll(async () => (await studio.figures('Relative error'))[1]).toBeCloseTo(0.142, 2);
});

test('an unstable pair is shown, held by TV or not, for SIRT too', async ({ page, studio }) => {
  const settles = answer(page, 'Does it settle?');
  await studio.open(`${COARSE}&weights.lambda=1`);
  await studio.tab('Verdict');
  await expect(settles).toContainText(
    /An unstable pair that TV is holding.*eigenvalue of V\*R is −\d/,
  );
  await expect(settles.getByRole('figure', { name: 'The spectrum' })).toBeVisible();
  await expect(settles.getByRole('figure', { name: 'The growing mode' })).toBeVisible();

  await studio.type('λ', 0);
  await expect(settles).toContainText(/Diverging.*the pair itself is unstable/);
  await expect(page.getByRole('button', { name: /^Exact adjoint error/ })).toBeVisible();
  await page.getByLabel('Right method').selectOption('sirt');
  await expect(settles).toContainText('held by stopping early');
  await expect(answer(page, 'How far off')).toContainText(/\d% off/);
});

test('steps that back off say so, and a search can be stopped and taken up', async ({
  page,
  studio,
}) => {
  await studio.open(
    'v=2&source.size=32&source.bins=64&source.views=90&weights.lambda=0&right.backprojector=pixel',
  );
  await expect(cautions(page)).toContainText(/Right: .*too bold for this backprojector/);
  await studio.tab('Verdict');
  await expect(answer(page, 'Does it settle?')).toContainText('Steps too bold for this pair');

  await studio.open(SMALL);
  await studio.button('Cancel').click();
  await expect(answer(page, 'Does it settle?')).toContainText('not searched');
  await studio.button('Measure the mismatch').click();
  await expect(answer(page, 'Does it settle?')).toContainText('searching');
});

test('what is proved: the guarantee, other steps, and the corrected run', async ({
  page,
  studio,
}) => {
  const proved = answer(page, 'What is proved?');
  const preset = (name) => studio.preset(name).then(studio.settled);
  await studio.open();
  await studio.tab('Verdict');
  await preset('Guaranteed to converge');
  await expect(page.getByTestId('right-verdict')).toContainText('Guaranteed to converge');
  await expect(proved).toContainText(/at most 0.7\d+, which is [\d.]+% of the image/);
  await studio.button('Right options').click();
  await page.getByLabel('Steps', { exact: true }).selectOption('auto');
  await expect(proved).toContainText('Not guaranteed with these steps');
  await page.keyboard.press('Escape');

  await preset('Corrected mismatch');
  await expect(proved).toContainText('observed, not proved');
  await studio.tab('Convergence');
  await expect
    .poll(async () => (await studio.lines('Duality gap'))[1]?.y.at(-1))
    .toBeLessThan(0.01);

  await preset('Diverging mismatch');
  await expect(page.getByTestId('right-verdict')).toContainText('Diverging');
  await expect(cautions(page)).toContainText('Diverged at iteration');
  await expect
    .poll(async () => (await studio.lines('Fixed-point residual'))[1]?.x.at(-1))
    .toBeGreaterThan(100);
});

test('steps that do not exist are refused, and the last result stays', async ({ page, studio }) => {
  await studio.open();
  const before = await studio.pixels('right');
  await page.evaluate((link) => (location.hash = link), `${SMALL}&right.steps=theorem`);
  await expect(page.getByRole('alert')).toContainText('λ₂/λ₀ > 2‖R − V‖²');
  await expect(studio.button('Try again')).toHaveCount(0);
  expect((await studio.pixels('right')).data.join()).toBe(before.data.join());
});

test('the paper’s page runs its three experiments', async ({ page, studio }) => {
  await studio.open();
  await page.getByRole('link', { name: 'The paper' }).click();
  const quadratic = page.getByRole('region', { name: /quadratic/ });
  await expect(quadratic).toContainText('Guaranteed to converge');
  await expect.poll(async () => (await studio.lines('Distance')).length).toBe(4);
  const [toFixedPoint, toMinimiser, predicted, bound] = (await studio.lines('Distance')).map(
    ({ y }) => y.at(-1),
  );
  expect(toFixedPoint).toBeLessThan(predicted);
  expect(toMinimiser).toBeLessThan(bound);
  await studio.slider('‖E‖').press('End');
  await expect(quadratic).toContainText('Diverging');

  for (const [title, size] of [
    ['A flipped sign: ‖x‖', 20],
    ['A blind direction: ‖x‖', 6],
  ]) {
    await expect.poll(async () => (await studio.lines(title))[1]?.y.at(-1)).toBeGreaterThan(size);
  }

  await studio.button('Compute the figure').click();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await studio.button('Cancel').click();
  await studio.button('Compute the figure').click();
  await expect(page.getByText(/λ = 1.2, exact objective 265\d/)).toBeVisible({ timeout: 90_000 });
  const figure = decode(await studio.download('Export as PNG'));
  expect([figure.width, figure.height]).toEqual([2080, 3188]);
});
