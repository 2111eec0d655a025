/** The projector pair: the blend, the forward projector, the toolboxes and the user's matrices. */
import { expect } from '@playwright/test';
import { applyForward } from '../../src/core/operators/operator.ts';
import { referenceProjector } from '../../src/core/operators/referenceProjector.ts';
import { drawPhantom } from '../../src/core/phantoms/phantoms.ts';
import { encodeNpy } from '../../src/io/npy.ts';
import { SAVED_GEOMETRY, savedMatrixFiles } from '../support/matrices.js';
import { SMALL, studioOn, test } from './studio.js';

const [A, V, GEOMETRY] = savedMatrixFiles();

const menu = (page, name) => page.getByRole('combobox', { name: RegExp(`^${name}`) });
const chosen = (page, name) => menu(page, name).locator('option:checked');
const errorsAgree = (studio) => async () => {
  const [left, right] = await studio.figures('Relative error');
  return left === right;
};

test('one slider takes the mismatch from harmless to divergent', async ({ page, studio }) => {
  await studio.open();
  await expect(page.getByRole('slider')).toHaveCount(3);
  await studio.section('Projector pair');
  await studio.slider('Mismatch').press('End');
  await expect(studio.status('right')).toHaveText(/^Diverged/);
  await expect(studio.status('left')).toHaveText(/^Converged/);
  await expect(page.getByTestId('lead')).toContainText('backprojector (line, t = 100)');
  await expect(page.getByTestId('outcome')).toContainText('The mismatched run diverged');
  await expect(page).toHaveURL(/right\.blend=100/);
  await studio.slider('Mismatch').press('Home');
  await expect(studio.status('right')).toHaveText(/^Converged/);
  await expect.poll(errorsAgree(studio)).toBe(true);
});

test('a new forward projector keeps the mismatch, and a toolbox sets both', async ({
  page,
  studio,
}) => {
  await studio.open();
  await studio.section('Projector pair');
  await menu(page, 'Forward').selectOption('line');
  await expect(chosen(page, 'Right backprojector')).toHaveText('Strip');
  await expect(page.getByText('To keep a mismatch, the strip takes its place')).toBeVisible();
  await expect(menu(page, 'Forward')).toHaveAccessibleDescription(/data still come from the strip/);

  await menu(page, 'Toolbox').selectOption('ASTRA, GPU');
  await expect(chosen(page, 'Forward')).toHaveText('Joseph');
  await expect(chosen(page, 'Right backprojector')).toHaveText('Pixel-driven');
  await menu(page, 'Toolbox').selectOption('TomoPy');
  await expect(chosen(page, 'Toolbox')).toHaveText('TomoPy (matched)');
  await expect(page.locator('summary', { hasText: 'Projector pair' })).toContainText(
    'line, matched',
  );
  await studio.settled();
  await expect.poll(errorsAgree(studio)).toBe(true);
});

test('matrices that come one at a time are run side by side', async ({ page, studio }) => {
  const screen = page.getByRole('dialog', { name: 'Open two matrices' });
  const own = page.getByRole('group', { name: 'Your matrices' });
  await studio.open();
  await studio.drop(V);
  await expect(screen).toContainText('Still needed: a second matrix and a geometry file');
  await expect(studio.button('Reconstruct')).toBeDisabled();
  await studio.drop(A, ['geometry.json', JSON.stringify({ ...SAVED_GEOMETRY, bins: 30 })]);
  await expect(screen.getByRole('alert')).toContainText(
    'is 640 × 1024, but "geometry.json" needs 600',
  );
  await studio.drop(GEOMETRY);
  await expect(screen).toContainText('R is “A.mtx”, going by the names');
  await studio.button('Reconstruct').click();

  await expect(chosen(page, 'Right backprojector')).toHaveText('Your V*');
  await expect.poll(async () => (await studio.pixels('right')).width).toBe(32);
  await studio.settled();
  await expect(studio.slider('Views')).toHaveCount(0);
  const [exact, mismatched] = await studio.figures('Relative error');
  expect(exact).toBeLessThan(0.1);
  expect(mismatched).not.toBe(exact);
  await studio.type('Noise', 20);
  await expect.poll(async () => (await studio.figures('Relative error'))[0]).toBeGreaterThan(0.2);

  await studio.button('Swap R and V').click();
  await expect(own.getByRole('definition').first()).toHaveText('Vt.mtx');
  await studio.button('Back to the built-in projectors').click();
  await expect(chosen(page, 'Right backprojector')).toHaveText('Line');
  await expect(studio.slider('Views')).toBeVisible();
});

test('a sinogram joins the matrices, and a link asks for all the files', async ({
  page,
  studio,
  browser,
  server,
}) => {
  const z = applyForward(referenceProjector(SAVED_GEOMETRY, 'strip'), drawPhantom('slopes', 32));
  const sinogram = ['b.npy', encodeNpy(z, [z.length])];
  await page.goto(`${server.url}#${SMALL}`);
  await expect(studio.slider('Views')).toBeVisible();
  await studio.drop(GEOMETRY);
  await expect(page.getByRole('dialog', { name: 'Import geometry.json' })).toBeVisible();
  await studio.drop(A, V);
  await expect(page.getByRole('dialog', { name: 'Open two matrices' })).toBeVisible();
  await studio.button('Reconstruct').click();
  await studio.drop(sinogram);
  await expect(page.getByRole('row', { name: /^Sinogram b\.npy/ })).toBeVisible();
  await studio.button('Reconstruct').click();
  await expect(page.getByText('Right residual')).toBeVisible();
  await expect(page).toHaveURL(/b\.npy/);
  await studio.settled();

  const context = await browser.newContext({ serviceWorkers: 'block' });
  const otherPage = await context.newPage();
  const other = studioOn(otherPage, server.url);
  await otherPage.goto(page.url());
  await expect(otherPage.getByRole('alert')).toContainText(
    'needs “A.mtx”, “Vt.mtx”, “geometry.json”, “b.npy”',
  );
  await other.drop(A, V, GEOMETRY, sinogram);
  await other.settled();
  expect(await other.pixels('right')).toEqual(await studio.pixels('right'));
  await context.close();
});
