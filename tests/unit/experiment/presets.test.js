import { expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { ctNorms, ctVerdict } from '../../../src/core/theory/ct.ts';
import { distance, relativeError } from '../../../src/core/vector.ts';
import { parseExperiment } from '../../../src/experiment/experiment.ts';
import { PRESETS } from '../../../src/experiment/presets.ts';
import { runExperiment } from '../../../src/study/runExperiment.ts';

const preset = (start) => PRESETS.find(({ name }) => name.startsWith(start)).experiment;
const withRight = (experiment, changes) => ({
  ...experiment,
  sides: [experiment.sides[0], { ...experiment.sides[1], ...changes }],
});

test('every preset is a valid experiment as it stands', () => {
  for (const { experiment } of PRESETS)
    expect(JSON.stringify(parseExperiment(experiment))).toBe(JSON.stringify(experiment));
});

test('the guaranteed case meets the condition, converges and keeps within its bound', async () => {
  const { prepared, runs } = await runExperiment(preset('Guaranteed'));
  const norms = ctNorms(prepared.scan.geometry, 'line', wasmProjector);
  expect(ctVerdict({ weights: runs[1].weights, norms, theoremSteps: true }).status).toBe(
    'guaranteed',
  );
  expect(runs.map(({ status }) => status)).toEqual(['converged', 'converged']);
  expect(distance(runs[0].image, runs[1].image)).toBeLessThan(runs[1].bound);
});

test.each(['scalar', 'auto'])(
  'the diverging case diverges with %s steps, on the mismatched side only',
  async (steps) => {
    const {
      runs: [exact, mismatched],
    } = await runExperiment(withRight(preset('Diverging'), { steps }));
    expect(exact.last.error).toBeLessThan(0.45);
    expect(exact.status).not.toBe('diverged');
    expect(mismatched.status).toBe('diverged');
    expect(mismatched.last.error).toBeGreaterThan(2);
  },
);

test('the corrected run reaches the exact minimiser, which the uncorrected one misses', async () => {
  const apart = async (experiment) =>
    relativeError(...(await runExperiment(experiment)).runs.map(({ image }) => image));
  expect(await apart(preset('Corrected'))).toBeLessThan(1e-3);
  expect(await apart(withRight(preset('Corrected'), { correctEvery: 0 }))).toBeGreaterThan(0.02);
});

test('the correction rescues the diverging case when frequent, and is reported to fail when rare', async () => {
  const statusWith = async (correctEvery) =>
    (await runExperiment(withRight(preset('Diverging'), { steps: 'auto', correctEvery }))).runs[1]
      .status;
  expect(await statusWith(5)).toBe('converged');
  expect(await statusWith(500)).toBe('diverged');
});
