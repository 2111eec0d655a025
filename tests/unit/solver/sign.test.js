import { describe, expect, test } from 'vitest';
import { relativeError } from '../../../src/core/vector.ts';
import { LiveRun } from '../../../src/live/liveRun.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct } from '../../../src/reconstruction/reconstruct.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { noise } from '../../support/geometries.js';
import { HALF_TURN, load, simulate } from '../scan/scans.js';

const { geometry, values } = simulate({ bins: 32 });
const scanOf = (change) => ({ geometry, sinogram: values.map(change) });
const [positive, negative] = [scanOf((value) => value), scanOf((value) => -value)];

describe('a negative object', () => {
  test.each(['tv', 'sirt'])('is reconstructed by %s', async (method) => {
    const settings = { method, iterations: 40 };
    const { image, warnings } = await reconstruct(negative, settings);
    const mirror = await reconstruct(positive, { ...settings, nonnegative: false });
    expect(
      relativeError(
        image.map((value) => -value),
        mirror.image,
      ),
    ).toBeLessThan(1e-3);
    expect(warnings[0]).toMatch(/x ≥ 0 is not assumed/);
  });

  test('in part is told, and an explicit x ≥ 0 is obeyed with a warning', async () => {
    const discs = [
      [1, -0.4, 0, 0.4],
      [-1, 0.5, 0, 0.3],
    ];
    const loaded = await load(simulate({ bins: 32, discs }).source, HALF_TURN);
    expect(loaded.negative).toBe(true);
    const { image, warnings } = await reconstruct(loaded.scan, {
      method: 'sirt',
      nonnegative: true,
    });
    expect(Math.min(...image)).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/clearly negative/)]);
  });
});

describe('an image of zeros', () => {
  test.each([
    [negative, { nonnegative: true }, /object is negative.*Allow negative values/],
    [negative, { nonnegative: true, method: 'sirt' }, /Allow negative values/],
    [positive, { ridge: 1e14 }, /λ₂ = 1e\+14 outweighs/],
  ])('is refused with its cause (%#)', async (scan, settings, cause) => {
    await expect(reconstruct(scan, { ...settings, iterations: 60 })).rejects.toThrow(cause);
  });

  test('fails a run in the page', async () => {
    const request = {
      ...splitSettings({ nonnegative: true, method: 'sirt' }),
      prepared: prepareScan(negative),
      backend: 'wasm',
      threads: 1,
    };
    await expect(new LiveRun().start(request, () => {})).rejects.toThrow(/all zero/);
  });

  test('is the result for an empty slice of a stack whose object is positive', async () => {
    const errors = noise(values.length);
    for (const scan of [scanOf(() => 0), scanOf((_, i) => 0.001 * errors[i] - 0.01)]) {
      const { image, warnings } = await reconstruct(scan, { method: 'sirt' }, { negative: false });
      expect(image.some(Boolean)).toBe(false);
      expect(warnings).toEqual([expect.stringMatching(/the slice is empty/)]);
    }
  });
});
