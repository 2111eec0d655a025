import { expect } from '@playwright/test';
import { encodePicture } from '../../dist/node/index.js';
import { axeFindings, test } from './studio.js';

async function audit(page) {
  expect(await axeFindings(page, { impacts: ['serious', 'critical'] })).toEqual([]);

  const unexplained = await page
    .locator('input:visible, select:visible')
    .evaluateAll((controls) =>
      controls
        .filter(
          (control) =>
            !control.closest('[title]') &&
            !document.getElementById(control.getAttribute('aria-describedby'))?.textContent,
        )
        .map((control) => control.outerHTML),
    );
  expect(unexplained).toEqual([]);
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
  ).toBeLessThanOrEqual(0);
}

for (const [colorScheme, viewport] of [
  ['light', { width: 1440, height: 900 }],
  ['dark', { width: 375, height: 740 }],
]) {
  test(`no serious axe finding and every control explained: ${colorScheme}, ${viewport.width} wide`, async ({
    page,
    studio,
  }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    await studio.open();
    for (const title of ['Object and data', 'Geometry', 'More weights', 'Computing'])
      await studio.section(title);
    await studio.button('Right options').click();
    await audit(page);
    await page.keyboard.press('Escape');
    for (const tab of ['Verdict', 'Pixel', 'Sweep']) {
      await studio.tab(tab);
      if (tab === 'Sweep')
        await studio
          .button('Start sweep')
          .click()
          .then(() =>
            page
              .getByRole('button', { name: /^Adopt/ })
              .nth(6)
              .waitFor(),
          );
      await audit(page);
    }

    const values = new Float32Array(1200).map((_, i) => Math.max(0, 100 - ((i % 40) - 19.5) ** 2));
    await studio.drop(['scan.npy', encodePicture({ width: 40, height: 30, values }, 'npy')]);
    await expect(studio.button('Reconstruct')).toBeEnabled();
    await audit(page);
    await page.keyboard.press('Escape');
    await page.getByRole('link', { name: 'The paper' }).click();
    await expect(page.getByTestId('quadratic')).toBeVisible();
    await audit(page);
  });
}

test('a picture can be examined from the keyboard', async ({ page, studio }) => {
  await studio.open();
  const picture = studio.button('Left reconstruction');
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowUp', 'Enter']) await picture.press(key);
  await expect(page.getByRole('tabpanel')).toContainText('At pixel (50, 47)');
  await page.getByRole('tab', { name: 'Pixel' }).press('ArrowRight');
  await expect(page.getByRole('tab', { name: 'Sweep' })).toBeFocused();
});
