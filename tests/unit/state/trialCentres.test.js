import { afterEach, describe, expect, test, vi } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { createAcquisitionBuilder } from '../../../src/live/acquisition.ts';
import { trialCentres } from '../../../src/live/trialCentres.ts';
import { labelOf, stripOf } from '../../../src/state/centre/strip.ts';
import { closeUp } from '../../../src/ui/centre/closeUp.ts';
import { simulate } from '../scan/scans.js';
import { fakeStudio } from './fakeStudio.js';

afterEach(() => vi.useRealTimers());

const FAN = { beam: 'fan', sourceOrigin: 200, sourceDetector: 400, binSize: 2 };

/** A measured source whose axis is truly at `centre`, and the page's way to acquire it. */
function measured({ turn = 180, centre = 40.25, fill = 0.75, beam = {}, options = {} } = {}) {
  const angles = equispacedAngles(turn, 0, turn);
  const { source: file } = simulate({ angles, centre, fill, ...beam });
  const builder = createAcquisitionBuilder([file], 'wasm');
  const sourceAt = (at, changes) => ({
    kind: 'measured',
    files: [{ name: file.name, size: file.size }],
    options: { angles: { start: 0, end: turn }, ...beam, ...options, centre: at, ...changes },
  });
  return { centre, sourceAt, acquire: (source) => builder.build(source) };
}

/** The tiles about `centre`, by way of the page's own steps. */
async function tilesOf({ sourceAt, acquire }, centre, step) {
  const { sliceOnTrial } = await import('../../../src/state/centre/slice.ts');
  const source = sourceAt(centre);
  const slice = sliceOnTrial(await acquire(source), source);
  const tiles = [];
  const trials = stripOf({ ...slice, step, shift: 0, pixels: 1 }).centres;
  trialCentres({ ...slice, trials }, (tile) => tiles.push(tile));
  return { tiles, side: slice.scan.geometry.width };
}

/** Sharp edges make the squared steps large. Arcs are many small steps, and make their sum large. */
function sharpness(values, side) {
  let [squares, sum] = [0, 0];
  for (let i = 0; i < values.length - side; i++) {
    if (Math.hypot((i % side) - side / 2, i / side - side / 2) > 0.4 * side) continue;
    const step = Math.hypot(values[i + 1] - values[i], values[i + side] - values[i]);
    [squares, sum] = [squares + step ** 2, sum + step];
  }
  return Math.sqrt(squares) / sum;
}

const middleOf = (values, side) => {
  const whole = Math.sqrt(values.length);
  const margin = (whole - side) / 2;
  const at = (i) => (margin + Math.floor(i / side)) * whole + margin + (i % side);
  return Float32Array.from({ length: side * side }, (_, i) => values[at(i)]);
};

const SCANS = {
  'a parallel half turn': {},
  'a parallel full turn': { turn: 360 },
  'a fan': { turn: 360, beam: FAN },
  'an offset detector': { turn: 360, centre: 18.25, fill: 1.4, options: { wholeField: true } },
  'binned and cropped columns': { options: { binning: 2, columns: { start: 3, end: 89 } } },
};

describe.each(Object.entries(SCANS))('of %s', (_, kind) => {
  test('the sharpest tile is the true centre', async () => {
    const scan = measured(kind);
    const step = kind.options?.binning ?? 1;
    const { tiles, side } = await tilesOf(scan, scan.centre + 3 * step, step);
    const ranked = tiles.toSorted((a, b) => sharpness(b.values, side) - sharpness(a.values, side));
    expect(tiles).toHaveLength(9);
    expect(ranked[0].centre).toBe(scan.centre);
  });

  test('a tile is the FBP that adopting it gives', async () => {
    const scan = measured(kind);
    const { tiles, side } = await tilesOf(scan, scan.centre + 1, 0.25);
    for (const { centre, values } of [tiles[0], tiles[7]]) {
      const { fbp } = await scan.acquire(scan.sourceAt(centre));
      // All that an offset detector sees grows and shrinks with its centre, around the same pixels.
      const shared = Math.min(side, Math.sqrt(fbp.length));
      expect(relativeError(middleOf(values, shared), middleOf(fbp, shared))).toBeLessThan(1e-6);
    }
  });
});

test('a strip has round centres, stays on the detector, and moves on by all but one', () => {
  const plan = { current: 50.123456, step: 4, shift: 0, detector: [0, 99], pixels: 1e4 };
  const strip = stripOf(plan);
  expect(strip.centres.slice(3, 6)).toEqual([46.12, 50.123456, 54.12]);
  expect(stripOf({ ...plan, shift: strip.above }).centres[0]).toBe(strip.centres[8]);
  const lowest = stripOf({ ...plan, shift: strip.below });
  expect([lowest.centres[0], lowest.centres.length, lowest.below]).toEqual([2.12, 9, undefined]);
  expect(stripOf({ ...plan, step: 16 }).centres).toHaveLength(7);
  expect(stripOf({ ...plan, current: -9 }).centres[0]).toBe(-9);
  expect(stripOf({ ...plan, pixels: 8192 ** 2 }).centres).toHaveLength(3);
});

test('a close-up goes to an edge of the object, and not to the rim of the field', () => {
  const values = new Float32Array(480 * 480).fill(9, 0, 5 * 480);
  for (let row = 130; row < 140; row++) values.fill(1, row * 480 + 300, row * 480 + 310);
  const { zoom, centre } = closeUp({ width: 480, height: 480, values });
  expect(zoom).toBe(5);
  expect(Math.hypot(480 * centre[0] - 305, 480 * centre[1] - 135)).toBeLessThan(24);
});

describe('on the page', () => {
  async function opened() {
    const scan = measured({ turn: 20 });
    const acquired = new Map();
    for (const [name, ...change] of [
      ['first', 40],
      ['moved', 42],
      ['thinned', 40, { every: 2 }],
    ])
      acquired.set(name, await scan.acquire(scan.sourceAt(...change)));
    const studio = await fakeStudio();
    const trials = await import('../../../src/state/centre/trials.ts');
    /** Shows this acquisition as that of the experiment's source. */
    function arrive(name) {
      const acquisition = { ...acquired.get(name), source: studio.useExperiment.getState().source };
      studio.useResults.setState({ acquisition });
    }
    studio.addFiles(scan.sourceAt(40).files);
    studio.setExperiment({ ...studio.useExperiment.getState(), source: scan.sourceAt(40) });
    await studio.wait();
    arrive('first');
    const asked = () => studio.open('trialCentres');
    const deliver = (centre) =>
      studio.emit(asked()[0], { centre, values: Float32Array.of(centre) });
    const shown = () => [...trials.useTrials.getState().images.keys()].toSorted().map(labelOf);
    return { ...studio, ...trials, arrive, asked, deliver, shown };
  }

  test('tiles are made only while they are watched, and appear one by one', async () => {
    const page = await opened();
    expect(page.asked()).toEqual([]);
    const claim = vi.spyOn(page.scheduler, 'claimCores');
    const close = page.watchTrials();
    expect(claim).toHaveBeenCalledOnce();
    expect(page.asked()[0].input.trials).toEqual([39, 41, 38, 42, 37, 43, 36, 44]);
    await page.deliver(39);
    expect(page.shown()).toEqual(['39.00', '40.00']);
    close();
    expect([page.asked(), page.shown()]).toEqual([[], []]);
  });

  test('other data ends the work and takes the tiles away at once', async () => {
    const page = await opened();
    page.watchTrials();
    await page.deliver(39);
    const [old] = page.asked();
    page.editScanOptions({ every: 2 });
    await page.emit(old, { centre: 41, values: Float32Array.of(1) });
    expect([page.asked(), page.shown()]).toEqual([[], []]);
    page.arrive('thinned');
    await page.deliver(39);
    expect(page.asked()[0].input.scan.geometry.anglesDeg).toHaveLength(10);
    // As when a file of the same name and size is dropped again.
    page.arrive('first');
    expect(page.shown()).toEqual(['40.00']);
  });

  test('a new centre keeps the tiles that are still in the strip', async () => {
    const page = await opened();
    page.watchTrials();
    for (const centre of [37, 41, 42]) await page.deliver(centre);
    page.editScanOptions({ centre: 42 });
    expect(page.useTrials.getState().strip.current).toBe(42);
    page.arrive('moved');
    expect(page.shown()).toEqual(['40.00', '41.00', '42.00']);
    expect(page.asked()[0].input).toMatchObject({ centre: 42, trials: [43, 44, 39, 45, 38, 46] });
  });

  test('a failure is told, and can be tried again', async () => {
    const page = await opened();
    page.watchTrials();
    await page.fail(page.asked()[0]);
    expect(page.useTrials.getState().failure).toBe('It failed.');
    page.moveTrials({});
    expect([page.asked().length, page.useTrials.getState().failure]).toEqual([1, undefined]);
  });
});
