import { expect, test, vi } from 'vitest';
import { fastestOf } from '../../../src/backends/names.ts';
import { idlingEngine, timeBackends } from '../../../src/backends/timing.ts';
import { probePixel } from '../../../src/core/operators/pixelTaps.ts';
import { relativeError, total } from '../../../src/core/vector.ts';
import { DEFAULT_EXPERIMENT, DEFAULT_SIMULATION } from '../../../src/experiment/defaults.ts';
import { encodePicture } from '../../../src/export/encode.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { createScanBuilder, projectOnCpu } from '../../../src/study/scanBuilder.ts';
import { sweep } from '../../../src/study/sweep.ts';
import { sweepValues, withSwept } from '../../../src/study/sweepPlan.ts';
import { openBytes, readAll } from '../../support/files.js';
import { square } from '../../support/geometries.js';

const SOURCE = { ...DEFAULT_SIMULATION, size: 48, bins: 48, views: 16 };

test('a change of noise keeps the projection, and a change of views keeps the phantom', async () => {
  const project = vi.fn(projectOnCpu);
  const { build } = createScanBuilder([], project);
  const first = await build(SOURCE);
  const noisier = await build({ ...SOURCE, sigma: 1, seed: 2 });
  expect(project).toHaveBeenCalledTimes(1);
  expect(noisier.statistics.noise).toBeCloseTo(1, 0.7);
  expect((await build({ ...SOURCE, views: 8 })).scan.truth).toBe(first.scan.truth);
  expect(project).toHaveBeenCalledTimes(2);
});

test.each([{}, { beam: 'fan', rangeDeg: 360 }, { order: 'golden', rangeDeg: 120 }])(
  'analytic data is near the projector’s but not equal, for %j',
  async (changes) => {
    const { build } = createScanBuilder();
    const source = { ...SOURCE, size: 128, bins: 128, sigma: 0, ...changes };
    const [strip, analytic] = [
      await build(source),
      await build({ ...source, sinogram: 'analytic' }),
    ];
    expect(relativeError(analytic.scan.sinogram, strip.scan.sinogram)).toBeGreaterThan(1e-3);
    expect(relativeError(analytic.scan.sinogram, strip.scan.sinogram)).toBeLessThan(0.05);
  },
);

test('an oblong picture is reconstructed neither stretched, cropped nor flipped', async () => {
  const picture = new Float32Array(48 * 32).map((_, i) => (i % 48 < 8 && i < 48 * 4 ? 1 : 0));
  const file = bytesSource('mark.npy', encodeNpy(picture, [32, 48]));
  const source = {
    ...SOURCE,
    phantom: { name: file.name, size: file.size },
    span: 1.5,
    bins: 72,
    sigma: 0,
  };
  const { prepared, runs } = await runExperiment(
    { ...DEFAULT_EXPERIMENT, source },
    { files: [file] },
  );
  expect(prepared.scan.geometry).toMatchObject({ width: 48, height: 32 });
  expect(relativeError(runs[0].image, picture)).toBeLessThan(0.05);
  await expect(runExperiment({ ...DEFAULT_EXPERIMENT, source })).rejects.toThrow(
    /needs the file "mark.npy"/,
  );
});

test('a sweep of λ gives the results of single runs, along an L-curve', async () => {
  const experiment = { ...DEFAULT_EXPERIMENT, source: SOURCE };
  const points = [];
  for await (const point of sweep(
    experiment,
    { parameter: 'lambda', from: 0.1, to: 10, count: 3 },
    createScanBuilder(),
  ))
    points.push(point);
  expect(points.map(({ value }) => value)).toEqual([0.1, 1, 10]);
  for (const i of [1, 2]) {
    expect(points[i].sides[0].residual).toBeGreaterThan(points[i - 1].sides[0].residual);
    expect(points[i].sides[0].variation).toBeLessThan(points[i - 1].sides[0].variation);
  }
  const { runs } = await runExperiment(withSwept(experiment, 'lambda', 1));
  for (const i of [0, 1]) expect(points[1].sides[i].error).toBeCloseTo(runs[i].last.error, 3);
});

test('sweep values are whole where they must be, and a falling range is refused', () => {
  expect(sweepValues({ parameter: 'views', from: 2, to: 4, count: 7 })).toEqual([2, 3, 4]);
  expect(sweepValues({ parameter: 'noise', from: 0, to: 1, count: 3 })).toEqual([0, 0.5, 1]);
  expect(() => sweepValues({ parameter: 'noise', from: 2, to: 1, count: 3 })).toThrow(
    /from 2 to 1/,
  );
});

test('a probed pixel has the weight 1 in every view of the adjoint, and not of the line', () => {
  const { views, relativeMismatch } = probePixel(square(32, 8), 'line', 20, 11);
  for (const { exact } of views) expect(total(exact)).toBeCloseTo(1, 6);
  expect(relativeMismatch).toBeGreaterThan(0.1);
  expect(probePixel(square(32, 8), 'exact', 20, 11).relativeMismatch).toBe(0);
});

test('a PNG of values near 0.002 is windowed, and float files keep them', async () => {
  const picture = { width: 3, height: 1, values: Float32Array.of(0.001, 0.0015, 0.003) };
  const valuesIn = async (format) =>
    Object.values(await readAll(openBytes(encodePicture(picture, format))))[0].values;
  expect(await valuesIn('png')).toEqual([0, 64, 255]);
  expect(await valuesIn('png16')).toEqual([0, 16384, 65535]);
  for (const format of ['npy', 'tif']) expect(await valuesIn(format)).toEqual([...picture.values]);
});

test('the fastest back end is chosen, and one that fails is passed over', async () => {
  const make = (geometry, backprojector, backend) =>
    backend === 'wasm'
      ? idlingEngine(geometry, backprojector, backend)
      : Promise.reject(new Error('no GPU'));
  expect(await timeBackends(square(16, 4), ['wasm', 'webgpu'], make)).toEqual({
    times: { wasm: expect.any(Number) },
    faults: { webgpu: 'no GPU' },
  });
  expect(fastestOf({ wasm: 5, webgpu: 2, webgl2: 3 })).toBe('webgpu');
  expect(fastestOf({})).toBe('wasm');
});
