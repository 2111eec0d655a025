import { expect, test } from 'vitest';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { addGaussianNoise } from '../../../src/core/noise.ts';
import { analyticSinogram } from '../../../src/core/phantoms/phantoms.ts';
import { norm } from '../../../src/core/vector.ts';
import { DEFAULT_EXPERIMENT } from '../../../src/experiment/defaults.ts';
import { referenceTo } from '../../../src/experiment/fileReferences.ts';
import { experimentFromLink, experimentToLink } from '../../../src/experiment/link.ts';
import { VOLUME_FORMATS } from '../../../src/export/volumeFormats.ts';
import { fileSources } from '../../../src/live/fileSources.ts';
import { jobs } from '../../../src/live/jobs.ts';
import { editScanOptions, setExperiment, useExperiment } from '../../../src/state/experiment.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';

/** A head, with air in the slices above and below it. */
const grid = {
  beam: 'stack',
  width: 24,
  height: 24,
  depth: 40,
  pixelSize: 1,
  bins: 32,
  binSize: 1,
};
const clean = analyticSinogram('shepp-logan', { ...grid, anglesDeg: equispacedAngles(30) });
const { head } = VOLUME_FORMATS.npy.frame({ shape: [30, 40, 32], spacing: [1, 1, 1] });
const file = new File([head, addGaussianNoise(clean, 0.05, 1)], 'stack.npy');
const EMPTY = 2;

const sourceOf = (slice, sharedWeights) => ({
  kind: 'measured',
  files: [referenceTo(file)],
  options: { slice, values: 'line-integrals', centre: 15.5, angles: { start: 0, end: 180 } },
  sharedWeights,
});

test.each([
  ['read afresh', 1],
  ['handed on by the import screen', 2],
])('an empty slice has the object’s windows in a scan that is %s', async (_, revision) => {
  const set = { files: [file], revision };
  if (revision === 2) await jobs.previewImport({ ...set, options: sourceOf().options });
  const acquire = async (slice) =>
    (await jobs.acquisition({ source: sourceOf(slice, true), backend: 'auto', ...set }))
      .acquisition;
  const [middle, empty] = [await acquire(), await acquire(EMPTY)];
  expect(norm(empty.fbp)).toBeLessThan(0.1 * norm(middle.fbp));
  expect(empty.imageWindow).toEqual(middle.imageWindow);
  expect(empty.sinogramWindow).toEqual(middle.sinogramWindow);
  expect(empty.prepared.statistics.range).toBe(middle.prepared.statistics.range);
  expect(norm(empty.prepared.statistics.start)).toBeLessThan(0.1 * norm(middle.fbp));
});

test.each(['least-squares', 'weighted'])(
  'with %s, slices share their automatic weights only where the experiment says so',
  async (dataTerm) => {
    const side = { ...DEFAULT_EXPERIMENT.sides[0], iterations: 1 };
    const base = { ...DEFAULT_EXPERIMENT, model: { dataTerm }, sides: [side, side] };
    async function weightsOf(source) {
      const { runs } = await runExperiment({ ...base, source }, { files: fileSources([file]) });
      const { lambda, epsilon, ridge } = runs[0].weights;
      return { lambda, epsilon, ridge };
    }
    const middle = await weightsOf(sourceOf());
    expect(await weightsOf(sourceOf(EMPTY, true))).toEqual(middle);
    expect((await weightsOf(sourceOf(EMPTY))).lambda).not.toBeCloseTo(middle.lambda, 2);
  },
);

test('stepping to another slice shares the weights, and the link keeps that', () => {
  setExperiment({ ...DEFAULT_EXPERIMENT, source: sourceOf() });
  editScanOptions({ centre: 15 });
  expect(useExperiment.getState().source.sharedWeights).toBeUndefined();
  editScanOptions({ slice: EMPTY });
  const { source } = experimentFromLink(experimentToLink(useExperiment.getState()));
  expect(source.sharedWeights).toBe(true);
});
