/** Tooltips, formulas and the manual. */
import { readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { axeFindings, test } from './studio.js';

const TINY = 'v=2&source.size=32&source.bins=32&source.views=8';
const PHONE = { width: 360, height: 640 };

const term = (within, id) => within.locator(`[data-term="${id}"]`).first();

test('a term explains itself to the pointer and the keyboard, and formulas load late', async ({
  page,
  studio,
}) => {
  const loaded = [];
  page.on('request', (request) => loaded.push(request.url()));
  const heavy = () => loaded.filter((url) => /typeset|KaTeX|keepBeside/.test(url));
  await studio.open(TINY);
  expect(heavy()).toEqual([]);

  const tooltip = page.getByRole('tooltip');
  await page.getByRole('link', { name: 'The paper' }).first().click();
  const paper = page.locator('.paper-page');
  await expect(paper.locator('math').first()).toContainText('G(x)+F(Ax)');
  await expect(paper.locator('.katex-error')).toHaveCount(0);
  expect(heavy()).not.toEqual([]);

  await term(paper, 'adjoint').hover();
  await tooltip.hover();
  // Longer than a tooltip outlasts the pointer.
  await page.waitForTimeout(400);
  await expect(tooltip).toContainText('the exact transpose');
  await page.mouse.move(0, 0);
  await expect(tooltip).toBeHidden();

  await term(paper, 'backprojector').focus();
  await page.keyboard.press('Tab');
  await expect(tooltip).toContainText('the exact transpose');
  await term(paper, 'huber').scrollIntoViewIfNeeded();
  await expect(tooltip).toBeHidden();

  // In a dialog, Escape closes the tooltip first.
  await studio.drop(['R.mtx', '%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1\n']);
  const dialog = page.getByRole('dialog');
  await term(dialog, 'adjoint').focus();
  await dialog.getByRole('tooltip').hover();
  await page.keyboard.press('Escape');
  await expect(tooltip).toBeHidden();
  await expect(dialog).toBeVisible();
});

test.describe('on a phone', () => {
  test.use({ viewport: PHONE, hasTouch: true });

  test('a tap explains a label’s term, and leaves its control and name alone', async ({
    page,
    studio,
  }) => {
    await studio.open(TINY);
    const label = page.locator('label:has([data-term]):visible').first();
    const control = page.locator(`[id="${await label.getAttribute('for')}"]`);
    const name = (await label.textContent()).trim();
    await label.locator('[data-term]').tap();
    await expect(page.getByRole('tooltip')).toBeInViewport({ ratio: 1 });
    await expect(control).not.toBeFocused();
    await expect(control).toHaveAccessibleName(name);
    await page.touchscreen.tap(1, 1);
    await expect(page.getByRole('tooltip')).toBeHidden();
  });

  test('the manual fits, passes axe, and has the studio’s theme', async ({ page, server }) => {
    await page.goto(`${server.url}manual/`);
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
    await page.getByRole('link', { name: 'Open the studio' }).click();
    await page.getByRole('button', { name: /theme/i }).click();

    const names = readdirSync(new URL('../../dist/page/manual', import.meta.url));
    for (const name of names.filter((each) => each.endsWith('.html'))) {
      await page.goto(`${server.url}manual/${name}`);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(
        PHONE.width,
      );
    }
    await page.getByRole('navigation').getByRole('link', { name: 'Models' }).click();
    await expect(page.locator('body')).toHaveCSS('color-scheme', 'dark');
    expect(await axeFindings(page)).toEqual([]);
  });
});
