import { afterEach, expect, test, vi } from 'vitest';
import { experimentFromLink } from '../../../src/experiment/link.ts';
import { fakeStudio } from './fakeStudio.js';

afterEach(() => vi.useRealTimers());

const VIEW = {
  wipe: 0.25,
  viewports: { image: { zoom: 4, centre: [0.3, 0.6] }, sinogram: { zoom: 2, centre: [0.5, 0.25] } },
  windows: { image: [-1.5e-9, 0.0123456789], sinogram: [0, 9], error: [0, 1], difference: [-2, 2] },
  colourMap: 'viridis',
  region: [
    [0.1, 0.2],
    [0.3, 0.4],
  ],
  tab: 'verdict',
  cut: { plane: 'coronal', at: { axial: 0.1, coronal: 0.2, sagittal: 0.3 } },
  xAxis: 'seconds',
  yAxis: 'linear',
  profile: [
    [0, 0],
    [1, 1],
  ],
  probe: [0.1, 0.9],
};
const SCAN = 'v=2&source.kind=measured&source.files=[{"name":"a.npy","size":1}]&source.options={}';

test('a link holds the whole view, which outlasts the wait for its files and their loading', async () => {
  const sender = await fakeStudio({ link: SCAN });
  sender.useView.setState(VIEW);
  const address = sender.addressOf('studio');
  expect(experimentFromLink(address)).toEqual(experimentFromLink(SCAN));

  const studio = await fakeStudio({ link: address.split('#')[1] });
  const { openFiles } = await import('../../../src/state/open.ts');
  await openFiles([new File(['1'], 'a.npy')]);
  await studio.finish();
  expect(studio.results().runs.map(Boolean)).toEqual([true, true]);
  expect(studio.useView.getState()).toMatchObject(VIEW);

  const { startAnalysis, useAnalysis } = await import('../../../src/state/analysis/analysis.ts');
  startAnalysis();
  expect(useAnalysis.getState().reading).toBe(true);
});

test('looking rewrites the address with what is unusual, and only an edit is a step to go back from', async () => {
  const studio = await fakeStudio({ link: 'v=2' });
  studio.zoomBy('image', 2);
  await studio.wait(1000);
  expect(studio.browser.links()).toEqual(['v=2&view.zoom=2']);
  studio.setWindow('image', [0, 0.5]);
  studio.editWeights({ lambda: 3 });
  studio.showWhole();
  await studio.wait(1000);
  expect(studio.browser.links()).toEqual([
    'v=2&view.zoom=2&view.window=[0,0.5]',
    'v=2&weights.lambda=3&view.window=[0,0.5]',
  ]);
  studio.browser.back();
  expect(studio.useView.getState().viewports.image.zoom).toBe(2);
});

test('a link without a view leaves the view alone, but no window passes from scan to scan', async () => {
  const studio = await fakeStudio({ link: 'v=2&view.window=[0,2]&view.tab=profile' });
  const seen = () => [studio.useView.getState().windows.image, studio.useView.getState().tab];
  studio.browser.visit('v=1&source.views=9');
  await studio.wait(1000);
  expect(seen()).toEqual([[0, 2], 'profile']);
  studio.browser.visit(SCAN);
  expect(seen()).toEqual([undefined, 'profile']);
  studio.browser.back();
  expect(seen()).toEqual([[0, 2], 'profile']);
});

test('going back to the usual view restores it', async () => {
  const studio = await fakeStudio();
  studio.editWeights({ lambda: 3 });
  studio.setWindow('image', [0, 2]);
  studio.browser.back();
  expect(studio.useView.getState().windows.image).toBeUndefined();
});

test.each([
  ['view.zoom=0', '“view.zoom” must be a number from 1 to 128, but is 0'],
  ['view.window=[1,1]', '“view.window” must rise from low to high'],
  ['view.window=[0,1e999]', '“view.window.1” must be a finite number'],
  ['view.centre=0.5', '“view.centre” must be [x, y]'],
  ['view.colourMap=jet', '“view.colourMap” must be one of grey,'],
  ['view.tilt=1', '“view.tilt” is not a known field'],
])('%s is refused by name, and the experiment still opens', async (field, message) => {
  const studio = await fakeStudio({ link: `v=2&source.views=9&${field}` });
  expect(studio.useNotices.getState().notices[0].text).toContain(message);
  expect(studio.useExperiment.getState().source.views).toBe(9);
});
