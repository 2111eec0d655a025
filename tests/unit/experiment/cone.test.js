import { expect, test } from 'vitest';
import { relativeError } from '../../../src/core/vector.ts';
import { dataCut, imageCut, sliceThroughPeak } from '../../../src/core/volume/cut.ts';
import { DEFAULT_SIMULATION } from '../../../src/experiment/defaults.ts';
import { parseExperiment } from '../../../src/experiment/experiment.ts';
import { experimentFromLink, experimentToLink } from '../../../src/experiment/link.ts';
import { pairName } from '../../../src/experiment/names.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { withBeam } from '../../../src/state/beam.ts';
import { biasMap } from '../../../src/study/map.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { createScanBuilder } from '../../../src/study/scanBuilder.ts';
import { sweep } from '../../../src/study/sweep.ts';
import { coneGeometry } from '../../support/balls.js';

const CONE = PRESETS.find(({ name }) => name === 'Cone beam').experiment;
const cone = (changes) => ({ ...CONE, source: { ...CONE.source, ...changes } });
const TINY = { size: 12, bins: 12, views: 7 };

async function gathered(generator) {
  const all = [];
  for await (const one of generator) all.push(one);
  return all;
}

test('a cone has a link, and its mismatch goes by its name in a volume', () => {
  expect(experimentFromLink(experimentToLink(CONE))).toEqual(CONE);
  expect(pairName(CONE)).toBe('strip / voxel-driven');
  expect(pairName(cone({ beam: 'fan' }))).toBe('strip / pixel-driven');
});

test.each([
  [{ size: 129 }, /“source.size” must be at most 128 in a cone beam, but is 129/],
  [{ views: 720, bins: 200 }, /720 views of 200 × 200 bins are over/],
  [{ phantom: 'slopes' }, /slopes.* has no 3-D form/],
  [{ phantom: { name: 'cat.png', size: 9 }, sinogram: 'strip' }, /cat.png.* has no 3-D form/],
])('a cone with %j is refused, and choosing the beam mends it', (changes, message) => {
  expect(() => parseExperiment(cone(changes))).toThrow(message);
  const source = withBeam(parseExperiment(cone({ ...changes, beam: 'fan' })).source, 'cone');
  expect(parseExperiment({ ...CONE, source }).source.beam).toBe('cone');
});

test('choosing the cone changes only what it must', () => {
  const small = { beam: 'cone', rangeDeg: 360, size: 64, bins: 64 };
  expect(withBeam(DEFAULT_SIMULATION, 'cone')).toEqual({ ...DEFAULT_SIMULATION, ...small });
  const fitting = { ...DEFAULT_SIMULATION, size: 100, bins: 120, rangeDeg: 90 };
  expect(withBeam(fitting, 'cone')).toEqual({ ...fitting, beam: 'cone' });
});

test('fine bins move the voxel-driven run off the exact one, as the preset’s note says', async () => {
  async function apart(bins) {
    const { prepared, runs } = await runExperiment(cone({ size: 24, views: 13, bins, sigma: 0.2 }));
    expect(runs.map(({ status }) => status)).toEqual(['converged', 'converged']);
    expect(runs[0].last.error).toBeCloseTo(relativeError(runs[0].image, prepared.scan.truth), 4);
    expect(runs[0].last.error).toBeLessThan(0.3);
    return relativeError(runs[1].image, runs[0].image);
  }
  expect(await apart(36)).toBeGreaterThan(2 * (await apart(24)));
});

test('a builder tells the volume from the image of the same size', async () => {
  const { build } = createScanBuilder();
  const lengths = [];
  for (const beam of ['fan', 'cone', 'fan']) {
    const { scan } = await build(cone({ ...TINY, beam, sinogram: 'strip' }).source);
    lengths.push([scan.truth.length, scan.sinogram.length]);
  }
  expect(lengths).toEqual([
    [144, 84],
    [1728, 1008],
    [144, 84],
  ]);
});

test('a sweep and a map of a cone solve volumes', async () => {
  const lambda = { from: 0.1, to: 3, count: 2 };
  const points = await gathered(
    sweep(cone(TINY), { parameter: 'lambda', ...lambda }, createScanBuilder()),
  );
  const [weak, strong] = points.map(({ sides }) => sides[0]);
  expect(weak.thumbnail).toMatchObject({ width: 12, height: 12, values: { length: 144 } });
  expect(strong.variation).toBeLessThan(weak.variation / 2);

  const plan = { side: 1, lambda, rows: { from: 5, to: 7, count: 2 } };
  for await (const map of biasMap(cone(TINY), plan, createScanBuilder())) {
    const { bias } = map[1].cells[1];
    if (!bias) continue;
    expect(bias.share / points[1].distance).toBeCloseTo(1, 1);
    break;
  }
  expect.assertions(3);
});

test('a cut shows each plane unmirrored, beside the data that see it', () => {
  const sizes = { depth: 2, height: 3, width: 4, rows: 5, bins: 2, centreRow: 2, rowSize: 0.5 };
  const geometry = coneGeometry(1, { ...sizes, anglesDeg: [180, 100, 0, 265] });
  const volume = new Float32Array(24).map((_, i) => i);
  const data = new Float32Array(40).map((_, i) => i);
  const at = { axial: 1, coronal: 0.5, sagittal: 0 };
  const shown = (cutOf, values, plane) => {
    const picture = cutOf(geometry, values, { plane, at });
    return [picture.width, [...picture.values]];
  };
  expect(shown(imageCut, volume, 'axial')).toEqual([4, [...volume.subarray(12)]]);
  expect(shown(imageCut, volume, 'coronal')).toEqual([4, [4, 5, 6, 7, 16, 17, 18, 19]]);
  expect(shown(imageCut, volume, 'sagittal')).toEqual([3, [8, 4, 0, 20, 16, 12]]);
  expect(shown(dataCut, data, 'axial')).toEqual([2, [6, 7, 16, 17, 26, 27, 36, 37]]);
  expect(shown(dataCut, data, 'coronal')).toEqual([2, [...data.subarray(20, 30)]]);
  expect(shown(dataCut, data, 'sagittal')).toEqual([2, [...data.subarray(30)]]);
  const peaked = volume.with(11, -99);
  expect(imageCut(geometry, peaked, sliceThroughPeak(peaked)).values).toContain(-99);
});
