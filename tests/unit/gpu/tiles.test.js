import { afterEach, expect, test, vi } from 'vitest';
import { cpuPlatform } from '../../../src/backends/gpu/hostPlatform.ts';
import { PROJECTOR_KINDS } from '../../../src/core/operators/operator.ts';
import { ENGINE_CASES } from '../../e2e/gpu-harness/engineCases.js';
import { engineResults, projections } from '../../e2e/gpu-harness/split.js';
import { coneGeometry } from '../../support/balls.js';
import { square } from '../../support/geometries.js';
import { SMALL_CONE } from './volumeCases.js';

afterEach(() => vi.restoreAllMocks());

/** Counts the values that each call of a kernel really reads, beside copying the tiles before. */
function watchReads() {
  const counts = [];
  const counting = (nested) =>
    new Proxy(nested, {
      get(target, key) {
        const value = Reflect.get(target, key);
        if (!/^\d+$/.test(String(key))) return value;
        if (typeof value === 'object') return counting(value);
        counts[counts.length - 1]++;
        return value;
      },
    });
  const { compile, wrap } = cpuPlatform;
  vi.spyOn(cpuPlatform, 'wrap').mockImplementation((...args) => wrap(...args).toArray());
  vi.spyOn(cpuPlatform, 'compile').mockImplementation((names, body, shape) => {
    const run = compile(names, body, shape);
    // Only a loop gathers, and a table of rays or directions is not the data.
    const isData = (name) => body.includes('for (') && !/soFar|rays|directions/.test(name);
    function watched(...args) {
      counts.push(0);
      return run(...args.map((arg, i) => (arg.length && isData(names[i]) ? counting(arg) : arg)));
    }
    return Object.assign(watched, { kernel: run.kernel });
  });
  return () => counts.splice(0).reduce((most, count) => Math.max(most, count), 0);
}

async function expectSplit(work, maxReads) {
  const mostReads = watchReads();
  const whole = await work(undefined);
  expect(mostReads()).toBeGreaterThan(maxReads);
  expect(await work(maxReads)).toEqual(whole);
  expect(mostReads()).toBeLessThanOrEqual(maxReads);
  vi.restoreAllMocks();
}

const GEOMETRIES = {
  parallel: square(14, 9, { height: 11, bins: 17 }),
  'wide bins': square(14, 9, { bins: 4, binSize: 5 }),
  'narrow bins': square(6, 9, { bins: 41, binSize: 0.2 }),
  fan: square(12, 9, { beam: 'fan', sourceOrigin: 20, sourceDetector: 40, bins: 29 }),
};

// The bound is less than most rows of a result need. The engine's is for several.
test.each(PROJECTOR_KINDS)('%s in bounded dispatches gives the same bits', async (kind) => {
  for (const geometry of Object.values(GEOMETRIES))
    await expectSplit((maxReads) => projections(geometry, kind, 'cpu', maxReads), 200);
});

test('a volume in bounded dispatches gives the same bits, if even a line is too much', async () => {
  const geometry = coneGeometry(5, SMALL_CONE);
  await expectSplit((maxReads) => projections(geometry, 'strip', 'cpu', maxReads), 80);
});

test.each(Object.keys(ENGINE_CASES))('so does the engine: %s', async (name) => {
  await expectSplit((maxReads) => engineResults(ENGINE_CASES[name], 'cpu', maxReads), 1500);
});
