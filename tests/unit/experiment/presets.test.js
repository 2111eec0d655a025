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

/** The preset's runs, and its exact run under the paper's model. */
async function againstPlain(name) {
  const experiment = preset(name);
  const plain = withRight({ ...experiment, model: PRESETS[0].experiment.model }, { method: 'fbp' });
  const { prepared, runs } = await runExperiment(experiment);
  expect(runs.map(({ status }) => status)).toEqual(['converged', 'converged']);
  return { truth: prepared.scan.truth, runs, plain: (await runExperiment(plain)).runs[0] };
}

test.each(['Low dose', 'Emission'])(
  '“%s” beats least squares on both sides, as its note says',
  async (name) => {
    const { runs, plain } = await againstPlain(name);
    for (const { last } of runs) expect(last.error / plain.last.error).toBeLessThan(0.9);
  },
);

test('the slopes are nearer the truth under TGV than under TV', async () => {
  const { truth, runs, plain } = await againstPlain('Slopes');
  const side = Math.sqrt(truth.length);
  // Three pixels from any edge, the second differences of a ramp vanish.
  const onRamp = (_, i) =>
    truth[i] > 0 &&
    [3, 3 * side, 3 * side + 3, 3 * side - 3].every(
      (d) => Math.abs(truth[i - d] + truth[i + d] - 2 * truth[i]) < 1e-4,
    );
  const error = ({ image }) => distance(image.filter(onRamp), truth.filter(onRamp));
  for (const run of runs) expect(error(run) / error(plain)).toBeLessThan(0.85);
});

test('the corrected run reaches the exact minimiser, which the uncorrected one misses', async () => {
  const apart = async (experiment) =>
    relativeError(...(await runExperiment(experiment)).runs.map(({ image }) => image));
  expect(await apart(preset('Corrected'))).toBeLessThan(1e-3);
  expect(await apart(withRight(preset('Corrected'), { correctEvery: 0 }))).toBeGreaterThan(0.02);
});

test('the cheap fan backprojector reaches the strip’s minimiser in few more iterations', async () => {
  const full = preset('Mismatch that pays');
  const small = { ...full, source: { ...full.source, size: 80, bins: 80, views: 23 } };
  const [exact, cheap] = (await runExperiment(small)).runs;
  expect(relativeError(cheap.image, exact.image)).toBeLessThan(2e-4);
  expect(cheap.last.iteration / exact.last.iteration).toBeLessThan(1.1);
});

test('the correction rescues the diverging case when frequent, and is reported to fail when rare', async () => {
  const statusWith = async (right) =>
    (await runExperiment(withRight(preset('Diverging'), right))).runs[1].status;
  expect(await statusWith({ steps: 'auto', correctEvery: 5 })).toBe('converged');
  expect(await statusWith({ correctEvery: 500 })).toBe('diverged');
});

test('the exaggerated mismatch goes from harmless to divergent, as its note says', async () => {
  const runsAt = async (blend) =>
    (await runExperiment(withRight(preset('Exaggerated'), { blend }))).runs;
  const [exact, harmless] = await runsAt(0);
  expect(harmless.image).toEqual(exact.image);
  expect((await runsAt(3))[1].status).toBe('converged');
  expect((await runsAt(6))[1].warnings[0]).toMatch(/backed off/);
  expect((await runsAt(20))[1].status).toBe('diverged');
});
