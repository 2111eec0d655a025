import { afterEach, expect, test, vi } from 'vitest';
import { experimentFromJson, experimentToJson } from '../../../src/experiment/experiment.ts';
import { experimentFromLink, experimentToLink } from '../../../src/experiment/link.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';
import { againstExact } from '../../../src/study/mapBias.ts';
import { createScanBuilder } from '../../../src/study/scanBuilder.ts';
import { sweep } from '../../../src/study/sweep.ts';
import { sweepCharts } from '../../../src/ui/sweep/sweepCharts.ts';
import { fakeStudio } from './fakeStudio.js';

afterEach(() => vi.useRealTimers());

const SINGLE = 'v=2&single=true';

test('links and files carry a single run, and those without the field compare', () => {
  const experiment = experimentFromLink(SINGLE);
  expect(experiment.single).toBe(true);
  expect(experimentToLink(experiment)).toBe(SINGLE);
  expect(experimentFromJson(experimentToJson(experiment))).toEqual(experiment);
  expect(experimentFromLink('v=1')).not.toHaveProperty('single');
  expect(() => experimentFromLink('v=2&single=yes')).toThrow('“single” must be true or absent');
});

test('the library runs only the left side of it', async () => {
  const link = `${SINGLE}&source.size=16&source.bins=16&left.iterations=2&right.iterations=3`;
  const { runs } = await runExperiment(experimentFromLink(link));
  expect(runs.map(({ curve }) => curve.length)).toEqual([2]);
});

test('its sweep solves and plots one side, and its map still has two', async () => {
  const experiment = experimentFromLink(
    `${SINGLE}&source.size=16&source.bins=16&left.iterations=2`,
  );
  const plan = { parameter: 'lambda', from: 1, to: 2, count: 2 };
  const points = [];
  for await (const point of sweep(experiment, plan, createScanBuilder())) points.push(point);
  expect(points.map(({ sides }) => sides.length)).toEqual([1, 1]);
  expect(sweepCharts(points, plan).map(({ series }) => series.length)).toEqual([1, 1]);
  expect(againstExact(experiment, 1).single).toBeUndefined();
});

test('one run has all cores, and nothing waits for the other', async () => {
  const studio = await fakeStudio({ link: SINGLE });
  const first = vi.fn();
  void studio.firstResult.then(first);
  await studio.finish();
  expect(studio.open('start').map(({ input }) => input.cores)).toEqual([8]);
  expect(studio.results().runs.map(Boolean)).toEqual([true, false]);
  expect(first).toHaveBeenCalled();
  expect(studio.isRunning(studio.results())).toBe(false);
  expect(studio.shownExperiment()).toEqual(studio.useExperiment.getState());

  const job = { needs: vi.fn(), besideSolvers: false };
  studio.scheduler.add(job);
  await studio.wait(1000);
  expect(job.needs).toHaveBeenCalled();
});

test('comparing starts the right side and leaves the left alone, and leaving it ends the right', async () => {
  const studio = await fakeStudio({ link: SINGLE });
  await studio.finish();
  const [left] = studio.results().runs;
  const [leftCall] = studio.open('start');
  studio.setComparing(true);
  const rightCall = studio.open('start').find((call) => call !== leftCall);
  expect(rightCall.input).toMatchObject({ cores: 4, side: { backprojector: 'line' } });
  await studio.frame(rightCall);
  expect(studio.results().runs[1].side.backprojector).toBe('line');
  await studio.fail(rightCall);
  studio.setComparing(false);
  await studio.wait();
  expect(studio.open('start')).toEqual([leftCall]);
  expect(studio.results().runs[0]).toBe(left);
  expect([studio.results().runs[1], studio.results().failures[1]]).toEqual([undefined, undefined]);
});

test('a new scan is single, its reopened settings keep the choice, and a phantom or preset compares', async () => {
  const studio = await fakeStudio();
  const single = () => studio.useExperiment.getState().single;
  const openScan = (name) => {
    studio.importFiles([new File(['1'], name)]);
    studio.acceptScan();
  };
  openScan('a.npy');
  expect([single(), studio.useView.getState().tab]).toEqual([true, 'histogram']);
  await studio.finish();
  expect(studio.open('start')).toHaveLength(1);
  studio.setComparing(true);
  studio.reopenImport();
  studio.acceptScan();
  expect(single()).toBeUndefined();
  openScan('b.npy');
  studio.acceptPhantom(new File(['1'], 'c.png'));
  expect(single()).toBeUndefined();
  openScan('a.npy');
  studio.setExperiment(PRESETS[1].experiment);
  expect(single()).toBeUndefined();
  await studio.finish();
  expect(studio.results().runs.map(Boolean)).toEqual([true, true]);
});
