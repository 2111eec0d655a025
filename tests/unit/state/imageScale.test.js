import { readFileSync } from 'node:fs';
import { interpolateTurbo, interpolateViridis } from 'd3-scale-chromatic';
import { expect, test, vi } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { projectEllipses } from '../../../src/core/phantoms/lineIntegrals.ts';
import { DEFAULT_EXPERIMENT } from '../../../src/experiment/defaults.ts';
import { referenceTo } from '../../../src/experiment/fileReferences.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { jobs } from '../../../src/live/jobs.ts';
import { LiveRun } from '../../../src/live/liveRun.ts';
import { createReach, widened } from '../../../src/live/reach.ts';
import { DEFAULT_WEIGHTS } from '../../../src/reconstruction/settings.ts';
import { pixelsOf } from '../../../src/ui/panels/colours.ts';
import { panelOf } from '../../../src/ui/panels/panels.ts';
import { follow, windowOf } from '../../../src/ui/volume/useVolumeWindow.ts';
import { hasShared, sharedPath } from '../../support/shared.js';

let revision = 0;
async function acquire(file, options) {
  const source = { kind: 'measured', files: [referenceTo(file)], options };
  const request = { source, backend: 'auto', files: [file], revision: ++revision };
  return (await jobs.acquisition(request)).acquisition;
}

/** The last frame of a run, as the page holds it. */
function solve(acquisition, method = 'tv') {
  const side = { ...DEFAULT_EXPERIMENT.sides[0], method, iterations: 60 };
  const { model } = DEFAULT_EXPERIMENT;
  const weights = { ...DEFAULT_WEIGHTS, nonnegative: true };
  const request = {
    prepared: acquisition.prepared,
    model,
    weights,
    side,
    backend: 'wasm',
    threads: 1,
  };
  return new Promise((resolve, reject) => {
    const show = (frame) =>
      frame.status !== 'running' && resolve({ ...frame, acquisition, model, side });
    new LiveRun().start(request, show).catch(reject);
  });
}

const DISC = { value: 0.03, a: 0.8, b: 0.8, x: 0, y: 0, angleDeg: 0 };
function disc(endDeg, options, value = DISC.value) {
  const anglesDeg = equispacedAngles(40, 0, endDeg);
  const sinogram = projectEllipses([{ ...DISC, value }], 24, {
    beam: 'parallel',
    bins: 48,
    binSize: 1,
    anglesDeg,
  });
  const file = new File([encodeNpy(sinogram, [40, 48])], 'disc.npy');
  const known = { angles: anglesDeg, values: 'line-integrals', layout: 'views-bins', centre: 23.5 };
  return acquire(file, { ...known, ...options });
}

const burnt = (values, [, high]) => values.filter((value) => value > high).length / values.length;

function expectSuited(acquisition, run) {
  expect(burnt(run.image, acquisition.imageWindow)).toBeGreaterThan(0.1);
  const { window } = panelOf('left', acquisition, [run]);
  expect(window[0]).toBe(0);
  expect(burnt(run.image, window)).toBeLessThan(0.003);
  expect(burnt(run.image, [0, 0.6 * window[1]])).toBeGreaterThan(0.01);
  expect(panelOf('fbp', acquisition, [run]).window).toEqual(window);
}

test('the window of a limited-angle scan does not burn out TV, beside an FBP either', async () => {
  const acquisition = await disc(40);
  const [tv, fbp] = [await solve(acquisition), await solve(acquisition, 'fbp')];
  expectSuited(acquisition, tv);
  expect(fbp.reach).toBeUndefined();
  expect(panelOf('right', acquisition, [tv, fbp]).window).toEqual(
    panelOf('left', acquisition, [tv]).window,
  );
  const next = await disc(180);
  expect(panelOf('fbp', next, [tv]).window).toEqual(next.imageWindow);
});

test.skipIf(!hasShared)('nor does that of the Helsinki scan, which is in mm', async () => {
  const name = 'htc2022_ta_sparse_example.mat';
  const file = new File([readFileSync(sharedPath(`data/htc2022/${name}`))], name);
  const acquisition = await acquire(file, { binning: 8 });
  expectSuited(acquisition, await solve(acquisition));
  expect(panelOf('fbp', acquisition, []).units).toEqual({
    pixelMm: expect.closeTo(8 * 0.1483, 2),
    value: 'mm⁻¹',
  });
});

test('an object below zero has its window there', async () => {
  const [low, high] = (await disc(180, {}, -0.03)).imageWindow;
  expect(low).toBeCloseTo(-0.03, 2);
  expect(high).toBeLessThan(0.01);
});

const flat = (value) => Float32Array.of(0, value, value);

test('a run’s reach only grows while it iterates, and not as it blows up', () => {
  const next = createReach();
  const high = (value, status, residual) => next(flat(value), status, residual)?.[1];
  expect([high(2, 'running', 0.3), high(5, 'running', 0.2), high(3, 'running', 0.1)]).toEqual([
    2, 5, 5,
  ]);
  expect(high(90, 'running', 0.5)).toBe(5);
  expect(high(4, 'converged', 0.5)).toBe(4);
  expect(high(1e9, 'diverged', 1e6)).toBeUndefined();
});

test.each([
  ['an empty slice', [0, 1], [[-0.01, 0.01]], [0, 1]],
  ['a slight excess', [0, 1], [[-0.5, 1.08]], [0, 1]],
  [
    'two bright sides',
    [0, 1],
    [
      [0, 2.1],
      [0, 3],
    ],
    [0, 3.2],
  ],
  [
    'a side far beyond the other',
    [0, 1],
    [
      [0, 1],
      [0, 500],
    ],
    [0, 2],
  ],
  ['a lone side far beyond the FBP', [0, 1], [[0, 500]], [0, 10]],
  ['a negative object', [-1, 0], [[-2.2, 0.3]], [-2.5, 0]],
])('the window for %s', (_, window, reaches, expected) => {
  expect(widened(window, reaches)).toEqual(expected);
});

test('a volume’s window follows its iterates in the same way, and an FDK’s stays', () => {
  const base = { order: {}, window: [0, 1], state: 'running' };
  let last;
  function high(value, rest) {
    last = follow(
      { ...base, volume: { values: flat(value) }, revision: value, iteration: 1, ...rest },
      last,
    );
    return windowOf(last)[1];
  }
  expect([high(2), high(4), high(3), high(2.4, { state: 'finished' })]).toEqual([2, 4, 4, 2.5]);
  expect(high(9, { state: 'finished', outcome: { status: 'diverged' } })).toBe(1);
  expect(high(8, { iteration: undefined })).toBe(1);
});

test.each([
  [{}, 'per px'],
  [{ binning: 2 }, 'per detector column'],
  [{ binSize: 0.5 }, ''],
])('a scan whose files state no unit gets none, with the options %o', async (options, value) => {
  expect(panelOf('fbp', await disc(180, options), []).units).toEqual({ value });
});

test('the colour map is the library’s, on the images and not on their data', async ({
  onTestFinished,
}) => {
  const acquisition = await disc(180);
  const coloursOf = (id) => panelOf(id, acquisition, [], { colourMap: 'viridis' }).colours;
  expect(['fbp', 'left', 'sinogram', 'difference'].map(coloursOf)).toEqual([
    'viridis',
    'viridis',
    'grey',
    'signed',
  ]);
  vi.stubGlobal(
    'ImageData',
    class {
      data = new Uint8ClampedArray(4);
    },
  );
  onTestFinished(() => vi.unstubAllGlobals());
  const rgb = (colours) => [
    ...pixelsOf({ width: 1, height: 1, values: [100] }, [0, 255], colours).data.subarray(0, 3),
  ];
  expect(`#${Buffer.from(rgb('viridis')).toString('hex')}`).toBe(interpolateViridis(100 / 255));
  expect(`rgb(${rgb('turbo').join(', ')})`).toBe(interpolateTurbo(100 / 255));
  expect(rgb('grey')).toEqual([100, 100, 100]);
});
