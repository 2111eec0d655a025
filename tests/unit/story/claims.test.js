/** What the story's sentences say of its figures. */
import { describe, expect, test } from 'vitest';
import { dot, norm, relativeError, total } from '../../../src/core/vector.ts';
import { experimentFromLink, experimentToLink } from '../../../src/experiment/link.ts';
import {
  LAMBDAS,
  MISMATCHES,
  mismatchExperiment,
  SCAN_ANGLES,
  tvExperiment,
  VIEW_COUNTS,
} from '../../../src/experiment/story.ts';
import { jobs } from '../../../src/live/jobs.ts';
import { mismatchBesideExact, scanOfViews, tvBesideFbp } from '../../../src/state/story/figures.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { outcomeOf } from '../../../src/ui/story/outcome.ts';

const ignore = () => {};
const worker = { call: (name, input, emit = ignore) => jobs[name](input, emit) };
const SLOW = 120_000;

test('row n of the sinogram holds the sums at n degrees, as the beam is drawn', async () => {
  const { phantom, sinogram } = await scanOfViews(worker)(SCAN_ANGLES.values.length);
  const { width, values } = phantom;
  const line = (at) => total(Array.from({ length: width }, (_, i) => values[at(i)]));
  for (let bin = 0; bin < width; bin++) {
    // Upright rays with bin 0 on the left; after a quarter turn to the left, bin 0 is at the bottom.
    const [column, row] = [
      line((i) => i * width + bin),
      line((i) => (width - 1 - bin) * width + i),
    ];
    expect(sinogram.values[bin]).toBeCloseTo(column, 2);
    expect(sinogram.values[90 * width + bin]).toBeCloseTo(row, 2);
  }
});

test('the plain backprojection stays blurred, and the filtered one sharpens with every stop', async () => {
  const errors = [];
  for (const views of VIEW_COUNTS.values) {
    const { phantom, plain, filteredError } = await scanOfViews(worker)(views);
    const cosine = dot(plain.values, phantom.values) / (norm(plain.values) * norm(phantom.values));
    const errorAtBestScale = Math.sqrt(1 - cosine ** 2);
    expect(errorAtBestScale).toBeGreaterThan(0.7);
    errors.push(filteredError);
  }
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(errors.at(-1)).toBeLessThan(0.2);
});

test(
  'TV halves FBP’s error at the first λ shown, and is far worse at both ends',
  async () => {
    const compute = tvBesideFbp(worker);
    const { reference, run } = await compute(LAMBDAS.initial, ignore);
    expect(run.status).toBe('converged');
    expect(run.error).toBeLessThan(reference.filteredError / 2);
    for (const lambda of [LAMBDAS.values[0], LAMBDAS.values.at(-1)])
      expect((await compute(lambda, ignore)).run.error).toBeGreaterThan(2 * run.error);
  },
  SLOW,
);

test(
  'the mismatch goes from harmless through noticeable and ruinous to diverging, and never back',
  async () => {
    const compute = mismatchBesideExact(worker);
    const words = [];
    for (const t of MISMATCHES.values) {
      const { reference, run } = await compute(t, ignore);

      words.push(outcomeOf(run, reference).headline.split(':')[0]);
      if (t === 0) expect(run.image).toEqual(reference.image);
    }
    const changes = words.filter((word, i) => word !== words[i - 1]);
    expect(changes).toEqual(['Harmless', 'Noticeable', 'Ruinous', 'Diverging']);
    expect(words[MISMATCHES.values.indexOf(MISMATCHES.initial)]).toBe('Harmless');
  },
  SLOW,
);

describe.each([
  ['TV', tvBesideFbp, tvExperiment, 0],
  ['mismatch', mismatchBesideExact, mismatchExperiment, 1],
])('the %s figure', (_, computeWith, experimentOf, side) => {
  test(
    'shows the image that its link gives, wherever the slider was before',
    async () => {
      const compute = computeWith(worker);
      await compute(1, ignore);
      const { run } = await compute(2, ignore);
      const { runs } = await runExperiment(experimentFromLink(experimentToLink(experimentOf(2))));
      expect(relativeError(run.image.values, runs[side].image)).toBeLessThan(1e-5);
    },
    SLOW,
  );
});

test('a run reports as it goes, without a verdict, and can be abandoned', async () => {
  const experiment = mismatchExperiment(1);
  experiment.sides[1] = { ...experiment.sides[1], tolerance: 0, iterations: 1e7 };
  let early;
  const running = jobs.storyRun({ experiment, side: 1 }, (iterate) => {
    early = iterate;
    void jobs.abandonStoryRun();
  });
  await expect(running).rejects.toThrow(/abort/);
  expect(early.status).toBe('running');
  expect(outcomeOf(early, early)).toBeUndefined();
});
