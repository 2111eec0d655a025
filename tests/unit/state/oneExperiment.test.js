import { afterEach, expect, test, vi } from 'vitest';
import { activeSides } from '../../../src/experiment/experiment.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { fakeStudio } from './fakeStudio.js';

afterEach(() => vi.useRealTimers());

const MISSING =
  'v=2&source.kind=measured&source.files=[{"name":"gone.npy","size":9}]&source.options={}';

async function finished(options) {
  const studio = await fakeStudio(options);
  await studio.finish();
  return studio;
}

function openScan(studio, name) {
  studio.importFiles([new File(['1'], name)]);
  studio.acceptScan();
}

/** How the results differ from the experiment that an export would name. */
function mixtures(studio) {
  const { acquisition, glimpse, runs } = studio.results();
  const { source, model, weights, sides, single } = studio.shownExperiment();
  const { same } = studio;
  const faults = {
    'a glimpse beside a scan': glimpse && acquisition,
    'another scan': acquisition && !same(acquisition.prepared.of, source),
    'a right run that is not compared': single && runs[1],
  };
  for (const [i, run] of runs.entries()) {
    if (!run) continue;
    const { asked } = run;
    faults[`run ${i} of another scan`] =
      run.acquisition !== acquisition || !same(asked.source, source);
    faults[`run ${i} of other settings`] = !same(
      [asked.model, asked.weights, asked.side],
      [model, weights, sides[i]],
    );
  }
  return Object.keys(faults).filter((name) => faults[name]);
}

test.each([1, 2, 3, 4, 5, 6])(
  'random edits and answers never mix experiments, and end on the last one (seed %i)',
  async (seed) => {
    let state = seed * 7919;
    const below = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
    const pick = (list) => list[below(list.length || 1)];
    const studio = await fakeStudio();
    const onOne = (name, answer) => () => {
      const call = pick(studio.open(name));
      return call && answer(call);
    };
    const edits = [
      () => studio.editSimulation({ views: 10 + below(3) }),
      () => studio.editSimulation({ sigma: below(3), phantom: 'shepp-logan' }),
      () => studio.editScanOptions(pick([{ slice: below(3) }, { centre: below(3) }])),
      () => studio.editWeights({ lambda: pick([1, 2, 3, 'cv']) }),
      () => studio.editWeights({ lambda: 1 + below(3) }),
      () => studio.editSide(below(2), { method: pick(['tv', 'sirt', 'fbp']) }),
      () => studio.setComparing(below(3) > 0),
      () => studio.setExperiment(pick(PRESETS).experiment),
      () => openScan(studio, pick(['a.npy', 'b.npy'])),
      () => pick([studio.browser.back, () => studio.browser.visit(MISSING)])(),
      () => pick([studio.reset, studio.togglePlay, studio.step])(),
    ];
    const answers = [
      ...Array(3).fill(onOne('acquisition', studio.acquire)),
      ...Array(6).fill(onOne('start', studio.frame)),
      onOne('acquisition', (call) => call.input.blank && studio.glimpse(call)),
      onOne(pick(['start', 'acquisition']), studio.fail),
      onOne('start', studio.fail),
      () => studio.wait(pick([100, 800, 2000])),
    ];
    const faults = new Set();
    let bothShown = 0;
    studio.useResults.subscribe(({ runs }) => {
      bothShown += runs.every(Boolean);
      for (const fault of mixtures(studio)) faults.add(fault);
    });
    for (let burst = 0; burst < 60; burst++) {
      for (let i = 0; i < 25; i++) {
        await pick(below(3) ? answers : edits)();
        const { source } = studio.useExperiment.getState();
        const shown = studio.results().acquisition?.source ?? source;
        if (!studio.same(shown.files, source.files)) faults.add('other files');
      }
      await studio.finish();
      const experiment = studio.useExperiment.getState();
      const { runs, failures, acquisitionFailed } = studio.results();
      const waiting = activeSides(experiment).filter(
        (i) => !acquisitionFailed && !failures[i] && !studio.isCurrent(runs[i], i, experiment),
      );
      expect(waiting).toEqual([]);
    }
    expect([...faults]).toEqual([]);
    expect(bothShown).toBeGreaterThan(20);
  },
);

test.each([
  [
    'views',
    (studio, value) => studio.editSimulation({ views: value }),
    (run) => run.asked.source.views,
  ],
  [
    'λ',
    (studio, value) => studio.editWeights({ lambda: value }),
    (run) => run.asked.weights.lambda,
  ],
])(
  'a drag of %s keeps both pictures and moves them together, though one side is slower',
  async (_, drag, valueOf) => {
    const studio = await finished();
    const seen = [];
    studio.useResults.subscribe(({ runs }) => seen.push(runs.map((run) => run && valueOf(run))));
    for (let value = 100; value < 130; value++) {
      drag(studio, value);
      await studio.wait(30);
      if (value % 2 === 0 && studio.open('acquisition').length > 0) await studio.acquire();
      const [left, right] = studio.open('start');
      await studio.frame(left);
      if (value % 3 === 0) await studio.frame(right);
    }
    expect(seen.filter(([left, right]) => !left || left !== right)).toEqual([]);
    expect(new Set(seen.map(([left]) => left)).size).toBeGreaterThanOrEqual(9);
  },
);

test('a slow scan shows its FBP within a second, alone, and then each run as it comes', async () => {
  const studio = await fakeStudio();
  openScan(studio, 'a.npy');
  studio.setComparing(true);
  await studio.finish();
  const shown = () => {
    const { acquisition, runs } = studio.results();
    return [acquisition.source.options.slice, ...runs.map(Boolean)];
  };
  studio.editScanOptions({ slice: 4 });
  await studio.wait();
  await studio.acquire();
  expect(shown()).toEqual([undefined, true, true]);
  await studio.wait(1000);
  expect(shown()).toEqual([4, false, false]);
  await studio.frame(studio.open('start')[0]);
  expect(shown()).toEqual([4, true, false]);
});

test('a side that fails loses its picture only if the other has moved on', async () => {
  const studio = await finished();
  const before = studio.results().runs;
  studio.editWeights({ lambda: 7 });
  await studio.wait();
  for (const call of studio.open('start')) await studio.fail(call);
  expect(studio.results().runs).toEqual(before);
  expect(studio.results().failures.map(Boolean)).toEqual([true, true]);
  studio.editSide(0, { method: 'sirt' });
  await studio.finish();
  expect(studio.results().runs.map((run) => run?.asked.weights.lambda)).toEqual([7, undefined]);
});

test('a failed change of the scan keeps the last results, under their own experiment', async () => {
  const studio = await finished();
  const before = studio.useExperiment.getState();
  studio.editSimulation({ views: 7 });
  await studio.wait();
  await studio.fail(studio.open('acquisition')[0]);
  studio.editWeights({ lambda: 7 });
  await studio.finish();
  expect(studio.results().runs.map(Boolean)).toEqual([true, true]);
  expect(studio.shownExperiment()).toEqual(before);
});

test('a link whose files are missing shows nothing of the last scan', async () => {
  const studio = await finished();
  studio.browser.visit(MISSING);
  await studio.wait();
  const { acquisition, runs, acquisitionFailed } = studio.results();
  expect([acquisition, ...runs, acquisitionFailed]).toEqual([
    undefined,
    undefined,
    undefined,
    true,
  ]);
});

test('a sweep and a map end with their object, and outlast other changes', async () => {
  const studio = await finished();
  const { startSweep, useSweep } = await import('../../../src/state/sweep.ts');
  const { startMap, useMap } = await import('../../../src/state/map.ts');
  void startSweep({ parameter: 'lambda', from: 1, to: 2, count: 2 });
  void startMap({});
  await studio.emit(studio.open('sweep')[0], { value: 1 });
  await studio.emit(studio.open('map')[0], []);
  const held = () => [useSweep.getState().points.length, Boolean(useMap.getState().shown)];
  studio.editSimulation({ views: 7 });
  expect(held()).toEqual([1, true]);
  openScan(studio, 'a.npy');
  await studio.wait();
  expect(held()).toEqual([0, false]);
  expect([...studio.open('sweep'), ...studio.open('map')]).toEqual([]);
});
