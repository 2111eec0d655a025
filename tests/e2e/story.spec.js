import { expect } from '@playwright/test';
import { axeFindings, SMALL, test } from './studio.js';

const SLOW = { timeout: 60_000 };

test('the story computes its figures as they are reached, on a dark phone and by keyboard', async ({
  page,
  server,
  studio,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 375, height: 740 });
  await page.goto(`${server.url}?page=learn#${SMALL}`);
  const figures = page.getByRole('main').getByRole('region');
  const [scan, smear, adjoint, tv, mismatch] = [0, 1, 2, 3, 4].map((i) => figures.nth(i));
  async function press(figure, key) {
    await figure.scrollIntoViewIfNeeded();
    await figure.getByRole('slider').press(key);
  }

  await expect(scan.locator('canvas')).toHaveCount(2, SLOW);
  await expect(page.getByRole('slider')).toHaveCount(5);
  await press(scan, 'End');
  await expect(scan).toContainText('180 of 180 views');
  await press(smear, 'Home');
  await expect(smear).toContainText(/1 view, error \d+%/, SLOW);
  await expect(mismatch.locator('canvas')).toHaveCount(0);

  await press(adjoint, 'Home');
  await expect(adjoint.locator('svg text')).toHaveText(['0.60', '0.40', '1.00', '0.00']);
  await expect(adjoint.getByRole('definition')).toHaveText([/\d/, /\d equal$/, /\d not equal$/]);

  await press(tv, 'ArrowRight');
  await expect(tv).toContainText(/TV, λ = 5 Error \d+%/, SLOW);

  const verdict = mismatch.getByRole('status');
  await press(mismatch, 'End');
  await expect(verdict).toContainText('Diverging', SLOW);
  await press(mismatch, 'Home');
  for (let stop = 0; stop < 5; stop++) await press(mismatch, 'ArrowRight');
  await expect(verdict).toContainText('Noticeable', SLOW);
  await expect(mismatch).toContainText('Mismatched, t = 2');

  expect(await axeFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);

  const headline = await verdict.locator('b').textContent();
  await mismatch.getByRole('link').press('Enter');
  await expect(page).toHaveURL(/\/#.*right\.blend=2/);
  await expect(studio.status('right')).toContainText('Converged', SLOW);
  await expect(page.getByRole('main')).toContainText(headline, SLOW);
  await page.goBack();
  await expect(page).toHaveURL(`${server.url}?page=learn#${SMALL}`);
  await expect(verdict).toContainText(headline);
});
