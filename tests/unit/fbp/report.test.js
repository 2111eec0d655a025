import { afterEach, describe, expect, test, vi } from 'vitest';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { addGaussianNoise } from '../../../src/core/noise.ts';
import { analyticSinogram, drawPhantom } from '../../../src/core/phantoms/phantoms.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { prepareScan } from '../../../src/reconstruction/preparedScan.ts';
import { reconstruct, reconstructPrepared } from '../../../src/reconstruction/reconstruct.ts';
import { splitSettings } from '../../../src/reconstruction/settings.ts';
import { square } from '../../support/geometries.js';
import { phantomScan } from '../../support/scans.js';

afterEach(() => vi.restoreAllMocks());

/** Alone, and as one of the methods that the page compares, which measures everything in full. */
async function bothRuns(scan, given) {
  const settings = { method: 'fbp', ...given };
  return [
    await reconstruct(scan, settings),
    await reconstructPrepared(prepareScan(scan), splitSettings(settings), {}),
  ];
}

test('a small FBP reports exactly what it does beside other methods', async () => {
  const [alone, full] = await bothRuns(phantomScan(48, 30), { window: 'cosine' });
  expect([alone.image, alone.weights]).toEqual([full.image, full.weights]);
  expect({ ...alone.last, seconds: 0 }).toEqual({ ...full.last, seconds: 0 });
});

test('a backprojector that the scan does not have is refused', async () => {
  await expect(
    reconstruct(phantomScan(8, 4), { method: 'fbp', backprojector: 'own' }),
  ).rejects.toThrow(/this scan has none/);
});

describe('a large FBP', () => {
  // Its first views come last, so that an even subset is not simply every nth.
  const angles = equispacedAngles(400);
  const geometry = square(640, 1, { anglesDeg: [...angles.slice(70), ...angles.slice(0, 70)] });
  const sinogram = addGaussianNoise(analyticSinogram('shepp-logan', geometry), 1, 1);
  const scan = { geometry, sinogram, truth: drawPhantom('shepp-logan', 640) };
  const mask = new Uint8Array(sinogram.length).map((_, i) => i % 640 !== 300 && i >= 20 * 640);

  test.each([
    ['least squares', scan, {}],
    ['lost views and a dead column', { ...scan, mask }, { window: 'shepp-logan' }],
    [
      'ray weights',
      { ...scan, rayWeights: sinogram.map((z) => 1 + z * z) },
      { dataTerm: 'weighted' },
    ],
    ['counts, some of them negative', scan, { dataTerm: 'poisson' }],
  ])('estimates its report closely: %s', async (_, data, settings) => {
    const [alone, full] = await bothRuns(data, settings);
    expect(relativeError(alone.image, full.image)).toBe(0);
    expect([alone.status, alone.warnings]).toEqual(['converged', full.warnings]);
    for (const [part, name] of [
      ['last', 'residual'],
      ['last', 'objective'],
      ['last', 'error'],
      ['weights', 'lambda'],
      ['weights', 'epsilon'],
    ]) {
      expect(Math.abs(alone[part][name] / full[part][name] - 1), name).toBeLessThan(0.02);
    }
  });

  test('makes one image, and projects it in fewer views and without a solver', async () => {
    const images = vi.spyOn(wasmProjector, 'filterAndBackproject');
    const contexts = vi.spyOn(WasmContext, 'solo');
    const spawn = vi.fn();
    await reconstruct(scan, { method: 'fbp' }, { threads: 2, spawn });
    expect([images, contexts, spawn].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
    const [{ anglesDeg }, options] = contexts.mock.calls[0];
    expect(anglesDeg.length * 640 ** 2).toBeLessThanOrEqual(1e8);
    expect(options).toEqual({});
  });

  test('of nothing but masked values is empty', async () => {
    const masked = { geometry, sinogram, mask: new Uint8Array(sinogram.length) };
    const { last, warnings } = await reconstruct(masked, { method: 'fbp' });
    expect([last.residual, last.objective]).toEqual([0, 0]);
    expect(warnings).toEqual([expect.stringMatching(/the slice is empty/)]);
  });
});
