import { expect } from '@playwright/test';
import { experimentFromLink, relativeError, runExperiment } from '../../dist/node/index.js';
import { npyValues, test } from './studio.js';

const SCAN = 'v=2&source.size=64&source.bins=64&source.views=30';
const choose = (page, name, label) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label });

/** The page shows the library's images and λ for its address, and so does that address reloaded. */
async function expectLinkReproduces(page, studio) {
  await studio.settled();
  const { runs } = await runExperiment(experimentFromLink(page.url()));
  for (const reloaded of [false, true]) {
    if (reloaded) await page.reload().then(studio.settled);
    const image = npyValues(await studio.download('Export: Right reconstruction', 'NPY'));
    expect(relativeError(image, runs[1].image)).toBeLessThan(5e-3);
    const lambda = Number(await studio.entry('λ').inputValue());
    expect(lambda / runs[0].weights.lambda).toBeCloseTo(1, 1);
    const stop = Number(await studio.slider('λ').inputValue());
    expect(Math.min(stop, 120 - stop)).toBeGreaterThanOrEqual(24);
  }
}

test('weighted least squares is chosen in the page and kept in the link', async ({
  page,
  studio,
}) => {
  await studio.open(`${SCAN}&source.noise=poisson&source.photons=300&weights.lambda=5`);
  await studio.section('Model');
  await choose(page, 'Data term', 'Weighted');
  await expect(studio.button('Auto λ')).toHaveAttribute('aria-pressed', 'true');
  await expect(page).toHaveURL(/model.dataTerm=weighted/);
  await expectLinkReproduces(page, studio);
  await expect(page.locator('summary', { hasText: 'Model' })).toContainText('Weighted, TV');
});

test('the Poisson term asks for counts, and its objective is plotted above its floor', async ({
  page,
  studio,
}) => {
  await studio.open(`${SCAN}&source.photons=200`);
  await studio.section('Model');
  await choose(page, 'Data term', 'Poisson');
  await studio.button('Simulate emission counts').first().click();
  await expect(studio.button('Simulate emission counts')).toHaveCount(0);
  await expect(page).toHaveURL(/source.noise=emission.*model.dataTerm=poisson/);
  await expectLinkReproduces(page, studio);
  await studio.settings();
  await expect(page.getByRole('switch', { name: 'Keep x ≥ 0' })).toBeChecked();

  const iterations = await studio.figures('Iterations');
  const ends = async (title, axis) => (await studio.lines(title)).map((line) => line[axis].at(-1));
  await expect.poll(() => ends('Objective − floor', 'x')).toEqual(iterations);
  expect(Math.min(...(await ends('Objective − floor', 'y')))).toBeGreaterThan(0);
  await studio.button('Linear').click();
  await expect.poll(async () => Math.max(...(await ends('Objective', 'y')))).toBeLessThan(0);
});

test('TGV names the runs, and α changes them', async ({ page, studio }) => {
  await studio.open(`${SCAN}&source.phantom=slopes`);
  await studio.section('Model');
  await expect(studio.entry('α')).toHaveCount(0);
  await choose(page, 'Regulariser', 'TGV');
  await studio.settled();
  await expect(page.getByRole('tabpanel')).toContainText('TGV, line');
  await expect(page.getByLabel('Left method')).toContainText('TGV');
  expect(Number(await studio.entry('α').inputValue())).toBeGreaterThan(0);
  const [before] = await studio.figures('Objective');
  await studio.type('α', 0.2);
  await studio.settled();
  expect((await studio.figures('Objective'))[0]).toBeLessThan(before);
  await expect(page).toHaveURL(/model.regulariser=tgv.*weights.tgvRatio=0.2/);
  await expectLinkReproduces(page, studio);
});

test('λ is cross-validated on request, and can then be fixed', async ({ page, studio }) => {
  await studio.open(SCAN);
  const automatic = await studio.entry('λ').inputValue();
  await studio.button('CV λ').click();
  await expect(page).toHaveURL(/weights.lambda=cv/);
  await expectLinkReproduces(page, studio);
  const chosen = await studio.entry('λ').inputValue();
  expect(chosen).not.toBe(automatic);
  await studio.button('CV λ').click();
  await expect(page).toHaveURL(RegExp(`weights.lambda=${chosen}`));
});

test('a long cross-validation says what it does, and gives way to a typed λ', async ({
  page,
  studio,
  server,
}) => {
  await page.goto(
    `${server.url}#v=2&source.size=800&source.bins=800&source.views=200&weights.lambda=cv&left.iterations=1&right.method=fbp`,
  );
  await expect(studio.status('right')).toContainText('1 iteration');
  await expect(studio.status('left')).toHaveText('Choosing λ…');
  await expect(page.getByRole('row', { name: /^Objective/ })).toHaveText('Objective––');
  await studio.type('λ', 2);
  await expect(studio.status('left')).toContainText('1 iteration');
  await studio.settled();
});

test('a link’s forward projector decides what is exact, and what the norms are of', async ({
  page,
  studio,
}) => {
  const options = page.getByLabel('Right backprojector').getByRole('option');
  const norms = async () =>
    /‖R‖ = (\S+), ‖V‖ = (\S+) /.exec(await page.getByText(/^‖R‖ = /).textContent()).slice(1);
  await studio.open(SCAN);
  await expect(options.filter({ hasText: 'Strip' })).toHaveCount(0);
  await studio.tab('Verdict');
  const [strip, line] = await norms();
  expect(strip).not.toBe(line);

  await studio.open(`${SCAN}&model.projector=line`);
  await expect(page.getByTestId('right-verdict')).toContainText('no mismatch');
  await choose(page, 'Right backprojector', 'Strip');
  await expect(page.getByRole('tabpanel')).toContainText('R is the line projector');
  expect(await norms()).toEqual([line, strip]);
  await expect(page.getByTestId('saving')).toBeVisible();
  await studio.tab('Pixel');
  await expect(page.getByRole('tabpanel')).toContainText(/by [1-9][\d.]*% \(strip\)/);
});
