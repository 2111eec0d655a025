import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { encodeNpy } from '../../src/io/npy.ts';
import { ballProjections, coneGeometry } from '../support/balls.js';
import { launchOptions, SWIFTSHADER_FLAGS } from '../support/chromium.js';
import { test } from './studio.js';

test.use({
  launchOptions: launchOptions(SWIFTSHADER_FLAGS),
  viewport: { width: 900, height: 640 },
});

const geometry = coneGeometry(24);
const { depth, height, width, rows, bins } = geometry;

test('the views are linked, agree with the saved file, and load 3-D on demand', async ({
  page,
  studio,
  server,
}) => {
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await studio.open('v=2&source.size=32&source.bins=32&left.method=fbp&right.method=fbp');
  await studio.drop(
    ['balls.npy', encodeNpy(ballProjections(geometry), [24, rows, bins])],
    ['geometry.json', JSON.stringify(geometry)],
  );
  await studio.button('Reconstruct').click();
  await studio.button('Make the volume').click();
  const file = await studio.download('Save volume', 'NIfTI');

  const sliders = ['Axial slice', 'Coronal row', 'Sagittal column'].map(studio.slider);
  const crosshair = () =>
    Promise.all(sliders.map(async (slider) => Number(await slider.inputValue())));
  const box = await studio.button('Axial view').boundingBox();
  expect(box.width / box.height).toBeCloseTo(width / height, 1);
  await page.mouse.click(box.x + (box.width * 20.5) / width, box.y + (box.height * 15.5) / height);
  await page.mouse.wheel(0, -100);
  const slice = (depth >> 1) - 1;
  await expect.poll(crosshair).toEqual([slice, 15, 20]);
  // To the right in the sagittal view is up in the axial one.
  await studio.button('Sagittal view').press('ArrowRight');
  await sliders[2].fill('22');
  expect(await crosshair()).toEqual([slice, 14, 22]);
  const value = file.readFloatLE(352 + 4 * ((slice * height + 14) * width + 22));
  expect(value).toBeGreaterThan(0.005);
  await expect(page.getByLabel('At the crosshair')).toContainText(`Value ${value.toPrecision(4)}`);

  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === 'webgl2' && !window.hasWebGl2 ? null : getContext.call(this, kind, options);
    };
  });
  await studio.button('Show in 3-D').click();
  await expect(page.getByRole('alert')).toContainText('needs WebGL2');
  await studio.button('Close the 3-D rendering').click();
  const renderers = () => requests.filter((url) => url.includes('/renderer-'));
  expect(renderers()).toEqual([]);

  await page.evaluate(() => (window.hasWebGl2 = true));
  await studio.button('Show in 3-D').click();
  const rendering = studio.button('3-D rendering');
  await expect(rendering).toHaveAttribute('aria-busy', 'false');
  const lit = async () =>
    decode(await rendering.screenshot()).data.filter((level) => level > 40 && level < 255).length;
  const whole = await lit();
  expect(whole).toBeGreaterThan(3000);
  await studio.slider('Hide below').fill('0.95');
  await expect.poll(lit).toBeLessThan(whole / 2);
  expect(renderers()).toHaveLength(1);
  expect(requests.filter((url) => url.startsWith('http') && !url.startsWith(server.url))).toEqual(
    [],
  );
});
