import { describe, expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { biasAnswer, describeBound, harmOf } from '../../../src/reconstruction/assess/words.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { advise } from '../../../src/study/advice.ts';
import { isClaimed, measureSaving, shareOf } from '../../../src/study/saving.ts';
import { savingAnswer } from '../../../src/ui/verdict/savingWords.ts';
import { phantomScan } from '../../support/scans.js';
import { smallScan } from './support.js';

const FREE = { nonnegative: false, backprojector: 'line' };
/** For a test that does not look at the searches. */
const BRIEF = { effort: 0.001 };
const assessed = async (scan, settings, assess = true) =>
  (await reconstruct(scan, { ...FREE, ...settings }, { assess })).assessment;

describe('does it settle?', () => {
  const coarse = smallScan(30, 16);
  test.each([
    ['no-growing-mode', /No growing mode/, phantomScan(16, 8), {}],
    ['no-growing-mode', /No growing mode/, coarse, { backprojector: 'exact' }],
    ['no-growing-mode', /No growing mode/, coarse, { lambda: 0, correctEvery: 'auto' }],
    ['bold-steps', /too bold/, smallScan(90, 64), { backprojector: 'pixel', lambda: 0 }],
    [
      'bold-steps',
      /too bold/,
      smallScan(90, 64),
      { backprojector: 'pixel', lambda: 0.003, iterations: 300 },
    ],
    ['held', /unstable pair that TV is holding/, coarse, {}],
    ['held', /unstable pair that TGV is holding/, coarse, { regulariser: 'tgv', lambda: 1 }],
    ['diverging', /^Diverging$/, coarse, { lambda: 0 }],
    ['diverging', /slowly/, coarse, { lambda: 0, iterations: 20 }],
    ['held', /stopping early/, coarse, { method: 'sirt' }],
    ['no-growing-mode', /No growing mode/, smallScan(90, 64), { method: 'sirt' }],
    ['diverging', /Diverging/, coarse, { method: 'cgls', iterations: 40 }],
    ['residual-falls', /residual falls/, coarse, { method: 'ab-gmres' }],
  ])('%s: %s, case %#', async (finding, headline, scan, settings) => {
    const found = await assessed(scan, settings, { effort: 0.3 });
    expect(found.finding).toBe(finding);
    expect(found.answers.settles.headline).toMatch(headline);
  });

  test('a search that has not settled is undecided', async () => {
    expect((await assessed(smallScan(32, 32), {}, BRIEF)).finding).toBe('undecided');
  });

  test.each([
    ['the automatic steps', { lambda: 0, iterations: 80 }],
    ['scalar steps', { lambda: 0, steps: 'scalar', iterations: 300 }],
    ['SIRT', { method: 'sirt', iterations: 1500, tolerance: 0 }],
  ])('the growth factor is the rate at which a real run grows, with %s', async (_, settings) => {
    const { curve, assessment } = await reconstruct(
      coarse,
      { ...FREE, ...settings },
      { assess: true },
    );
    const rate = (curve.at(-1).error / curve.at(-11).error) ** 0.1;
    expect(assessment.growth.status).toBe('unstable');
    expect((assessment.growth.factor - 1) / (rate - 1)).toBeCloseTo(1, 0);
    expect(assessment.growth.mode).toHaveLength(32 * 32);
  });

  test('the rays’ weights and the mask are part of the pair', async () => {
    const { length } = coarse.sinogram;
    const leftmost = async (extra) =>
      (await assessed({ ...coarse, ...extra }, { iterations: 1 })).stability.leftmost[0];
    const plain = await leftmost({});
    expect((await leftmost({ rayWeights: new Float32Array(length).fill(3) })) / plain).toBeCloseTo(
      3,
      1,
    );
    // One view's rays do not overlap, so none of them grows.
    expect(await leftmost({ mask: new Uint8Array(length).fill(1, 0, 16) })).toBeGreaterThan(-1e-3);
  });
});

describe('how far off does it end?', () => {
  const scan = phantomScan(96, 24);
  test.each([
    [{ lambda: 0.01 }, 'ruinous'],
    [{ lambda: 1000 }, 'harmless'],
    [{ lambda: 0.1, steps: 'balanced' }, 'noticeable'],
    [{ backprojector: 'pixel', regulariser: 'tgv' }, 'harmless'],
  ])('one run estimates the distance between the two limits: %j is %s', async (settings, harm) => {
    const tight = { ...FREE, ...settings, steps: 'auto', iterations: 5000, tolerance: 5e-6 };
    const own = await reconstruct(scan, tight);
    const exact = await reconstruct(scan, { ...tight, backprojector: 'exact' });
    const { bias } = await assessed(scan, settings, BRIEF);
    expect(Math.abs(Math.log(bias.share / relativeError(own.image, exact.image)))).toBeLessThan(
      Math.log(1.2),
    );
    expect(bias.anyway.share / exact.last.error).toBeCloseTo(1, 1);
    expect(harmOf(bias)).toBe(harm);
  });

  test.each(['sirt', 'cgls', 'ab-gmres', 'ba-gmres'])(
    '%s is held against itself with the exact adjoint',
    async (method) => {
      const settings = { ...FREE, method, iterations: 15 };
      const own = await reconstruct(scan, settings, { assess: BRIEF });
      const exact = await reconstruct(scan, { ...settings, backprojector: 'exact' });
      expect(own.assessment.bias.share).toBeCloseTo(relativeError(own.image, exact.image), 5);
    },
  );

  test('without a truth, two halves of the views give the error that there is anyway', async () => {
    const settings = { lambda: 0.01, nonnegative: true };
    const known = (await assessed(scan, settings, BRIEF)).bias.anyway;
    const guessed = (await assessed({ ...scan, truth: undefined }, settings, BRIEF)).bias.anyway;
    expect([known.from, guessed.from]).toEqual(['truth', 'halves']);
    expect(Math.abs(Math.log(guessed.share / known.share))).toBeLessThan(Math.log(1.5));
  });

  test('assessing leaves the result alone, and needs an adjoint for the bias', async () => {
    const small = smallScan(16, 32);
    const run = await reconstruct(small, FREE, { assess: BRIEF });
    expect(run.image).toEqual((await reconstruct(small, FREE)).image);
    const { rows, columns, forward } = wasmProjector(small.geometry, 'strip');
    const own = {
      operator: { rows, columns, forward },
      backprojector: wasmProjector(small.geometry, 'line').adjoint,
    };
    const { assessment } = await reconstruct({ ...small, ...own }, {}, { assess: BRIEF });
    expect([assessment.bias, assessment.stability.status]).toEqual([undefined, 'undecided']);
  });

  test('a bias gets no name while that could still change', () => {
    const headline = (share, settled, error) =>
      biasAnswer({ share, settled, anyway: error && { share: error, from: 'truth' } }).headline;
    expect(headline(0.02, true, 0.1)).toBe('Harmless: 2% off');
    expect(headline(0.02, true)).toBe('It ends 2% off');
    expect(headline(0.02, false, 0.1)).toBe('It ends at least 2% off');
    expect(headline(0.3, false)).toBe('Ruinous: at least 30% off');
  });

  test('a bound that is larger than the image is called so', () => {
    expect(describeBound(5000, 100)).toMatch(/larger than the image/);
    expect(describeBound(5, 100)).toMatch(/5% of the image/);
  });
});

describe('what does it save?', () => {
  test('nothing is claimed within the noise', () => {
    expect(isClaimed(shareOf([1.12, 0.91, 0.95, 0.9]))).toBe(false);
    expect(isClaimed(shareOf([0.98, 0.98, 0.98, 0.98]))).toBe(false);
    const clear = shareOf([0.8, 0.81, 0.79, 0.8]);
    expect([isClaimed(clear), clear.mean]).toEqual([true, expect.closeTo(0.2)]);
    const saving = { iterations: { exact: 9, own: 9 }, perIteration: clear, races: 4 };
    const headline = (toSolution) => savingAnswer({ ...saving, toSolution }).headline;
    expect(headline(clear)).toMatch(/saves 20% ± \d/);
    expect(headline({ mean: -0.5, spread: 0.1 })).toMatch(/costs 50%/);
    expect(headline({ mean: 0.05, spread: 0.1 })).not.toMatch(/saves|costs/);
  });

  test('the iterations count, and a run that reaches no solution has no time to it', async () => {
    const scan = smallScan(30, 16);
    const race = (settings) =>
      measureSaving(prepareScan(scan), splitSettings({ ...FREE, ...settings }));
    const { iterations, perIteration, toSolution } = await race({});
    expect(iterations.own).toBe(
      (await reconstruct(scan, { ...FREE, tolerance: 3e-4 })).last.iteration,
    );
    expect(iterations.exact).not.toBe(iterations.own);
    expect((1 - toSolution.mean) / (1 - perIteration.mean)).toBeCloseTo(
      iterations.own / iterations.exact,
    );
    expect((await race({ iterations: 5 })).toSolution).toBeUndefined();
  });
});

describe('advice', () => {
  async function adviceFor(scan, given) {
    const settings = { ...FREE, ...given };
    const [own, exact] = [
      await reconstruct(scan, settings),
      await reconstruct(scan, { ...settings, backprojector: 'exact' }),
    ];
    const now =
      own.status === 'diverged'
        ? {}
        : { bias: relativeError(own.image, exact.image), error: own.last.error };
    const found = [];
    for await (const advice of advise(prepareScan(scan), splitSettings(settings), now))
      found.push(advice);
    return { found, now, labels: found.map(({ label }) => label), settings };
  }

  test('each piece gives what it says, which is better than before', async () => {
    const scan = phantomScan(48, 12);
    const { found, now, labels, settings } = await adviceFor(scan, { lambda: 0.01 });
    expect(labels).toEqual(expect.arrayContaining(['Exact adjoint', 'Correction']));
    for (const { side, weights, bias, error } of found) {
      expect(
        (await reconstruct(scan, { ...settings, ...side, ...weights, tolerance: 3e-4 })).last.error,
      ).toBe(error);
      expect(error).toBeLessThan(1.05 * now.error);
      expect(bias).toBeLessThan(now.bias / 2);
    }
  });

  test('what does not help is left out', async () => {
    const { labels } = await adviceFor(smallScan(30, 16), { lambda: 0, steps: 'scalar' });
    expect(labels).toContain('Correction');
    expect(labels).not.toContain('Automatic steps');
    expect(labels).not.toContain('Pixel-driven backprojector');
  });

  test('a backprojector with a larger bias is no advice, whatever its error', async () => {
    const scan = { ...phantomScan(48, 12), truth: undefined };
    const { labels } = await adviceFor(scan, { lambda: 0.01, backprojector: 'pixel' });
    expect(labels).toContain('Exact adjoint');
    expect(labels).not.toContain('Line backprojector');
  });

  test('steps that are too long for the exact adjoint get the automatic ones', async () => {
    const manual = { backprojector: 'exact', steps: 'manual', tau: 1, sigma: 1 };
    expect((await adviceFor(smallScan(16, 32), manual)).labels).toEqual(['Automatic steps']);
  });
});
