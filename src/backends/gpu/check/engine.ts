import { dualGain, type Engine, type EngineState } from '../../../core/models/engine.ts';
import { DEFAULT_MODEL } from '../../../core/models/model.ts';
import { kindOf, type Backprojector } from '../../../core/operators/operator.ts';
import type { Scan } from '../../../core/scan.ts';
import { norm } from '../../../core/vector.ts';
import { WasmContext } from '../../wasm/context.ts';
import { wasmEngine } from '../../wasm/engine.ts';
import { expectSame } from './compare.ts';
import { rampFor, trialOn, type Trial } from './trial.ts';

const IMAGE_SUMS = ['huber', 'image', 'error', 'imageStep', 'tvStep', 'tvDual'] as const;

/** Throws if the engine does not compute what the CPU does. Otherwise it is left at zero again. */
export async function checkEngine(engine: Engine, scan: Scan, backprojector: Backprojector) {
  const trial = trialOn(scan);
  const planned = [DEFAULT_MODEL.projector, kindOf(backprojector)];
  const context = WasmContext.solo(trial.few.geometry, { planned, solver: DEFAULT_MODEL });
  try {
    const cpu = wasmEngine(context, trial.part, backprojector);
    await checkIteration(engine, cpu, trial);
    await checkIteration(engine, cpu, trial, rampFor(scan.geometry.bins));
  } finally {
    context.dispose();
  }
  const [x, q, p] = [trial.state.x, scan.sinogram, trial.state.p].map(
    ({ length }) => new Float32Array(length),
  );
  await engine.setState({ x: trial.state.x, q, p });
  await checkDataSums(engine, trial);
  await engine.setState({ x, q, p });
}

/**
 * From a data dual that is zero in all but a few views, one iteration gives the same image, and
 * the same dual in those views, as it does on the scan of those views alone. With the `ramp` comes
 * the mismatch correction, so that two calls reach every kernel.
 */
async function checkIteration(engine: Engine, cpu: Engine, trial: Trial, ramp?: Float64Array) {
  const { few, part, state, weights, steps } = trial;
  async function iterateFrom(one: Engine, start: EngineState) {
    one.configure(weights, { ...steps, ramp });
    await one.setState(start);
    if (ramp) await one.refreshCorrection();
    await one.iterate();
    return { sums: await one.sums(), image: await one.image(), ...(await one.getState()) };
  }
  const got = await iterateFrom(engine, { ...state, q: few.place(state.q) });
  const wanted = await iterateFrom(cpu, state);
  expectSame('image', got.image, wanted.image);
  expectSame('next image', got.x, wanted.x);
  expectSame('data dual', got.q, wanted.q, few.pick);
  expectSame('TV dual', got.p, wanted.p);
  for (const name of IMAGE_SUMS.filter((one) => one !== 'error' || part.truth))
    expectSum(got.sums[name], wanted.sums[name]);
}

/** They span all views. With the image held still, the step from a zero dual shows its residual. */
async function checkDataSums(engine: Engine, { weights, steps }: Trial) {
  engine.configure(weights, { ...steps, tau: 0 });
  await engine.iterate();
  const { q } = await engine.getState();
  const wanted = (norm(q) / (steps.relaxation * dualGain(steps, weights))) ** 2;
  const { misfit, dataStep } = await engine.sums();
  // The next misfit comes from the projection that the engine carries along.
  await engine.iterate();
  for (const sum of [misfit, dataStep, (await engine.sums()).misfit]) expectSum(sum, wanted);
}

const expectSum = (got: number, wanted: number) =>
  expectSame('sum over an iteration', Float64Array.of(got), Float64Array.of(wanted));
