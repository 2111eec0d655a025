import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { SMALL, test } from './studio.js';

test('all three verdicts, and the corrected run', async ({ page, studio }) => {
  const verdict = page.getByTestId('right-verdict');
  const preset = (name) => page.getByLabel('Preset').selectOption(name).then(studio.settled);
  await studio.open();
  await expect(verdict).toContainText('Not guaranteed: the condition fails');
  await verdict.click();
  await expect(page.getByRole('tabpanel')).toContainText(/It would hold with λ₂ ≥ \d+/);
  await expect(page.getByTestId('apart').first()).toContainText(/apart .* proved bound is \d+/);

  await preset('Guaranteed to converge');
  await expect(verdict).toContainText('Guaranteed to converge');
  await studio.button('Right options').click();
  await page.getByLabel('Steps', { exact: true }).selectOption('auto');
  await expect(verdict).toContainText('Not guaranteed with these steps');
  await page.keyboard.press('Escape');

  await preset('Diverging mismatch');
  await expect(verdict).toContainText(/Diverging.*Diverged at iteration/);
  await studio.tab('Convergence');
  await expect
    .poll(async () => (await studio.lines('Fixed-point residual'))[1]?.x.at(-1))
    .toBeGreaterThan(100);

  await preset('Corrected mismatch');
  await expect(verdict).toContainText('observed, not proved');
  await expect
    .poll(async () => (await studio.lines('Duality gap'))[1]?.y.at(-1))
    .toBeLessThan(0.01);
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
