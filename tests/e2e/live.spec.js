import { expect } from '@playwright/test';
import { SMALL, test } from './studio.js';

test('it opens reconstructing the paper’s case, and the curves grow', async ({
  page,
  studio,
  server,
}) => {
  // The workers start first, and the screen must take up whatever they have found by then.
  await page.route('**/screen-*.js', async (route) => {
    await expect.poll(() => page.evaluate(() => globalThis.acquired)).toBe(true);
    await route.continue();
  });
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request, transfer) {
      globalThis.acquired ||= request.name === 'start';
      postMessage.call(this, request, transfer);
    };
  });
  await page.goto(server.url);
  await studio.settled();
  const errors = await studio.figures('Relative error');
  expect(Math.max(...errors)).toBeLessThan(0.06);
  const [exact, mismatched] = await studio.figures('Objective');
  expect(mismatched).toBeGreaterThan(exact);
  await expect(page.getByRole('figure').filter({ hasText: 'Sinogram' })).toContainText(
    'GPU.js webasm',
  );
  await expect(page.getByTestId('right-verdict')).toContainText(
    /^Harmless: 0.81% off.*Not guaranteed/,
  );
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);

  await page.goto(`${server.url}#v=1&left.steps=scalar&right.steps=scalar`);
  const shortest = async () =>
    Math.min(...(await studio.lines('Objective')).map(({ x }) => x.at(-1)));
  for (const iteration of [200, 400]) await expect.poll(shortest).toBeGreaterThan(iteration);
  await expect(studio.status('left')).toContainText(/^Running · (about .*|a few seconds) left/);
});

test('each slider and each further control changes the result', async ({ page, studio }) => {
  await studio.open();
  for (const title of ['Object and data', 'Geometry', 'More weights']) await studio.section(title);
  const changes = [
    ...['λ', 'Views', 'Noise', 'Angular range'].map(
      (name) => () => studio.slider(name).press('PageUp'),
    ),
    ...Object.entries({
      λ: 2,
      Views: 30,
      Noise: 1,
      Size: 64,
      Bins: 80,
      Seed: 5,
      'λ₀': 3,
      'λ₂': 2,
      ε: 0.5,
    }).map(
      ([name, value]) =>
        () =>
          name === 'λ' ? studio.type('λ TV', value) : studio.type(name, value),
    ),
    () => page.getByRole('switch', { name: 'Keep x ≥ 0' }).click(),
    ...Object.entries({
      'Kind of noise': 'Transmission',
      Phantom: 'Low contrast',
      Sinogram: 'Analytic',
      Spacing: 'Golden angle',
      Beam: 'Fan',
      'Left method': 'BA-GMRES',
    }).map(
      ([name, label]) =>
        () =>
          page.getByRole('combobox', { name, exact: true }).selectOption({ label }),
    ),
  ];
  for (const change of changes) {
    const before = (await studio.pixels('left')).data.join();
    await change();
    await studio.settled();
    expect((await studio.pixels('left')).data.join() === before, String(change)).toBe(false);
  }
});

test('a change of one side leaves the other alone, and λ starts from the current image', async ({
  page,
  studio,
}) => {
  await studio.open();
  const [time] = await studio.figures('Time');
  await page.getByLabel('Right backprojector').selectOption('joseph');
  await studio.settled();
  expect((await studio.figures('Time'))[0]).toBe(time);
  const firstError = async () => (await studio.lines('Relative error'))[0].y[0];
  await expect.poll(firstError).toBeGreaterThan(0.4);
  await studio.type('λ TV', 0.3);
  await expect.poll(firstError).toBeLessThan(0.2);
});

test('pause, step, reset and play, from the keyboard too', async ({ page, studio }) => {
  await studio.open();
  await page.keyboard.press('s');
  await studio.button('Reset').click();
  await expect(studio.status('left')).toContainText('Paused · 0 iterations');
  await studio.button('Step').click();
  await page.keyboard.press('s');
  for (const side of ['left', 'right'])
    await expect(studio.status(side)).toContainText('Paused · 2 iterations');
  await page.keyboard.press('p');
  await studio.settled();

  await page.evaluate(
    (link) => (location.hash = link),
    `${SMALL}&left.tolerance=0&left.iterations=9999999`,
  );
  await studio.button('Pause').click();
  await expect(studio.status('left')).toContainText('Paused');
});

test('panels share zoom, window and the value under the pointer', async ({ page, studio }) => {
  await studio.open();
  const left = studio.button('Left reconstruction');
  await left.hover();
  const phantom = page.getByRole('figure').filter({ hasText: 'Phantom' });
  await expect(phantom).toContainText(/\(4[78], 4[78]\) 0.200/);
  await page.mouse.wheel(0, -120);
  await expect(page.locator('[data-panel=right]')).toHaveCSS('transform', /^matrix\(1.3/);
  // A small panel holds all that the taller frames show, so it is enlarged less.
  await expect(page.locator('[data-panel=phantom]')).toHaveCSS('transform', /^matrix\(1\.\d/);
  await left.press('0');
  await expect(page.locator('[data-panel=difference]')).toHaveCSS(
    'transform',
    'matrix(1, 0, 0, 1, 0, 0)',
  );
  await studio.tab('Histogram');
  await studio.type('Window high', 0.4);
  await expect
    .poll(async () => (await studio.pixels('phantom')).data[4 * (48 * 96 + 48)])
    .toBe(128);
});

test('plots switch axes; wipe, profile and pixel views work', async ({ page, studio }) => {
  await studio.open();
  await studio.button('Time').click();
  await studio.button('Linear').click();
  const plot = page
    .getByRole('figure', { name: 'Objective', exact: true })
    .locator('.js-plotly-plot');
  await expect
    .poll(() => plot.evaluate(({ layout }) => [layout.xaxis.title.text, layout.yaxis.type]))
    .toEqual(['time, s', 'linear']);

  await studio.button('Right reconstruction').click();
  await expect(page.getByRole('tabpanel')).toContainText(
    /At pixel \(4[78], 4[78]\).* by \d+% \(line\)/,
  );
  await studio.tab('Profile');
  await studio.button('Left reconstruction').dragTo(studio.button('Left reconstruction'), {
    sourcePosition: { x: 190, y: 2 },
    targetPosition: { x: 190, y: 100 },
  });
  await expect.poll(async () => (await studio.lines('Line profile'))[0].x.length).toBeLessThan(30);
  expect(Math.max(...(await studio.lines('Line profile'))[0].y)).toBe(1);

  await studio.button('Wipe').click();
  await studio.slider('Wipe position').fill('0.25');
  await expect(page.locator('span:has(> [data-panel=right])')).toHaveCSS('clip-path', /25%/);
});

test('a sweep runs in the background, and a click adopts a value', async ({ page, studio }) => {
  await studio.open();
  await studio.tab('Sweep');
  await page.getByLabel('What to sweep').selectOption('views');
  await studio.type('values', 3);
  await studio.button('Start sweep').click();
  await studio.button('Adopt views = 160').click();
  await studio.settled();
  await expect(studio.entry('Views')).toHaveValue('160');
  await expect.poll(async () => (await studio.lines('Error'))[0].x).toEqual([10, 40, 160]);
  expect((await studio.lines('Error'))[0].y[2]).toBeCloseTo(
    (await studio.figures('Relative error'))[0],
    3,
  );
  expect((await studio.lines('L-curve: Σ|∇x|'))[1].y).toHaveLength(3);

  await studio.type('to', 9000);
  await studio.button('Start sweep').click();
  await studio.button('Cancel').click();
  await expect(studio.button('Start sweep')).toBeVisible();
});
