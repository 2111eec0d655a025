/** The first screen as a user meets it: what fits, what is cut, and what it says. */
import { expect } from '@playwright/test';
import * as ct from '../../dist/node/index.js';
import { SMALL, test } from './studio.js';

const box = (page, panel) => page.locator(`canvas[data-panel=${panel}]`).first().boundingBox();

/** Runs in the page: every visible text that its box does not hold. */
function cutTexts() {
  const pen = document.createElement('canvas').getContext('2d');
  return [...document.querySelectorAll('header *, main *')].flatMap((element) => {
    if (
      !element.checkVisibility() ||
      element.closest('.js-plotly-plot, svg, .visually-hidden, .katex')
    )
      return [];
    const style = getComputedStyle(element);
    if (element.matches('select, input.number')) {
      const text = element.selectedOptions?.[0].text ?? element.value;
      const arrow = element.matches('select') ? 16 : 0;
      const room = element.clientWidth - 2 * parseFloat(style.paddingLeft) - arrow;
      pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      return pen.measureText(text).width > room + 1 ? text : [];
    }
    const clips = style.overflowX === 'hidden' && element.scrollWidth > element.clientWidth + 1;
    const outside = element.getBoundingClientRect().right > innerWidth + 1;
    return (clips || outside) && element.textContent ? element.textContent : [];
  });
}

const overflow = (page) =>
  page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll('main .card')]
      .filter(
        (one) => one.scrollHeight > one.clientHeight + 1 || one.scrollWidth > one.clientWidth + 1,
      )
      .map((one) => one.className || one.tagName),
  );

test('at 1280 × 720 nothing scrolls or is cut, and the pictures are large', async ({
  page,
  studio,
}) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await studio.open(`${SMALL}&weights.epsilon=0.0000609&right.backprojector=distance`);
  await expect(page.getByTestId('right-verdict')).toContainText('% off');
  await expect(page.getByTestId('outcome')).toContainText('The mismatched image is');
  // The last words to arrive. They come unasked only for short runs, so the scan is a small one.
  await expect(page.getByTestId('saving')).toContainText(/time to the solution/);
  expect(await overflow(page)).toEqual([]);
  for (const side of ['left', 'right'])
    expect((await box(page, side)).height).toBeGreaterThanOrEqual(320);
  expect((await box(page, 'difference')).width).toBeGreaterThan(135);
  for (const name of ['λ', 'Views', 'Noise'])
    await expect(studio.slider(name)).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('figure', { name: 'Objective' })).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(cutTexts)).toEqual([]);

  const tabs = () => page.getByRole('tablist').boundingBox();
  const before = await tabs();
  await studio.tab('Sweep');
  expect(await tabs()).toEqual(before);
  await studio.tab('Curves');

  await studio.button('Other pictures').click();
  await expect(studio.button('Right error')).toBeInViewport({ ratio: 1 });

  await studio.button('Wipe').click();
  const { width } = await page.getByTestId('lead').boundingBox();
  await expect.poll(async () => (await box(page, 'left')).width).toBeGreaterThan(width - 1);
  await studio.button('Side by side').click();
  await expect(page.getByText('1.0×')).toBeVisible();

  for (const title of ['Projector pair', 'Object and data', 'Geometry', 'More weights'])
    await studio.section(title);
  await expect(studio.entry('ε')).toHaveValue('0.0000609');
  expect(await page.evaluate(cutTexts)).toEqual([]);

  await page.setViewportSize({ width: 375, height: 740 });
  await page.evaluate(() => scrollTo(0, 0));
  expect(await page.evaluate(cutTexts)).toEqual([]);
  await expect(studio.button('Right reconstruction')).toBeInViewport({ ratio: 1 });
  for (const name of ['λ', 'Views', 'Noise'])
    await expect(studio.slider(name)).toBeInViewport({ ratio: 1 });
});

test('neighbouring plots run to the same length', async ({ page, studio }) => {
  const ranges = () =>
    page
      .locator('.js-plotly-plot')
      .evaluateAll((plots) => plots.map(({ layout }) => layout?.xaxis.range));
  // The gap is worked out only now and then, so its last point is not the run's.
  await studio.open(`${SMALL}&left.iterations=37&right.iterations=23`);
  await expect(studio.status('left')).toHaveText(/^Stopped · 37 iterations, the most allowed/);
  await studio.tab('Convergence');
  await expect.poll(ranges).toEqual([
    [0, 37],
    [0, 37],
  ]);
});

test('a real scan opens as one reconstruction, and the comparison is a click away', async ({
  page,
  studio,
}) => {
  const grids = { width: 48, height: 48, pixelSize: 1, bins: 48, binSize: 1 };
  const geometry = { beam: 'parallel', ...grids, anglesDeg: ct.equispacedAngles(30) };
  const values = ct.applyForward(
    ct.createProjector(geometry, 'strip'),
    ct.drawPhantom('shepp-logan', 48),
  );
  await studio.open('v=2&source.size=32&source.bins=32');
  await studio.drop(['walnut.npy', ct.encodePicture({ width: 48, height: 30, values }, 'npy')]);
  await studio.type('Bin size', 0.5);
  await page.getByRole('switch', { name: 'Lengths are in mm' }).check();
  await studio.button('Reconstruct').click();
  await studio.settled();
  await expect(page.getByTestId('lead')).toContainText(
    /^A reconstruction of “walnut.*” from 30 views/,
  );
  await expect(studio.button('Both reconstructions')).toBeVisible();
  await expect(
    page.getByRole('region', { name: 'Reconstructions' }).getByText(/^\d+ mm$/),
  ).toBeVisible();
  await expect(page.getByText('Before: FBP')).toBeVisible();
  await expect(studio.status('right')).toHaveCount(0);
  await expect(page.getByRole('tab', { name: 'Verdict' })).toHaveCount(0);

  await studio.tab('Sweep');
  await studio.button('Both reconstructions').click({ position: { x: 250, y: 100 } });
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Sweep');

  await studio.button('Compare').click();
  await studio.settled();
  await expect(page.getByTestId('outcome')).toContainText('a measured scan has no phantom');
  await studio.button('Before and after').click();
  await expect(studio.status('right')).toHaveCount(0);
});
