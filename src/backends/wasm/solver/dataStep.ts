/** The data term's dual step, in the three forms of core/solvers/dualStep.ts. */
import type { DataTermName } from '../../../core/models/dataTerms/table.ts';
import { dualGain, type Steps } from '../../../core/models/engine.ts';
import type { Weights } from '../../../core/models/weights.ts';
import type { Measurements } from '../../../core/scan.ts';
import { call, enumValue, type Call } from '../calls.ts';
import type { WasmContext } from '../context.ts';
import { storedSpectrum, turnsOf } from '../fourier.ts';
import { reserved, type SolverArrays } from './arrays.ts';

export function hasDataStep(dataTerm: DataTermName, { ramp, slack }: Steps): boolean {
  // Its closed form takes the ramp as it is, so no memory is kept for a slack variable.
  if (dataTerm === 'least-squares') return !slack;
  return enumValue('DataTerm', dataTerm) !== undefined && (!ramp || Boolean(slack));
}

export function createDataStep(
  context: WasmContext,
  arrays: SolverArrays,
  data: Measurements,
  dataTerm: DataTermName,
) {
  const { z, q, projected } = arrays;
  const work = context.layout.data;
  const mask = data.mask && arrays.mask;
  const rayWeights =
    dataTerm === 'weighted' ? data.rayWeights && reserved(arrays.rayWeights) : undefined;
  // Without ray weights the weighted term is plain least squares.
  const quadratic = dataTerm === 'least-squares' || (dataTerm === 'weighted' && !rayWeights);
  const term = enumValue('DataTerm', dataTerm);
  const filter = createFilter(context, arrays);
  let calls: Call[] = [];
  let [usesSlack, slackStarted] = [false, false];

  context.sinogram(z).set(data.sinogram);
  if (data.mask) new Uint8Array(context.buffer, arrays.mask).set(data.mask);
  if (rayWeights && data.rayWeights) context.sinogram(rayWeights).set(data.rayWeights);

  function callsFor(weights: Weights, steps: Steps): Call[] {
    const { sigmaQ: sigma, omega, relaxation, ramp, taper, slack: step } = steps;
    const common = {
      work,
      projected,
      z,
      q,
      mask,
      dataWeight: weights.dataWeight,
      omega,
      relaxation,
    };
    const tapered = taper ? [call('taperViews', { work, length: taper })] : [];
    /** q ← q + ρ·M·r, where M is this function of the ramp's height. */
    const ascend = (gain: (height: number) => number, within: typeof mask) => [
      ...(ramp ? [...tapered, filter(ramp.map(gain)), ...tapered] : []),
      call('addToDual', { work, q, mask: within, gain: relaxation * (ramp ? 1 : gain(1)) }),
    ];
    if (term === undefined || (quadratic && !step)) {
      return [
        call('leastSquaresResidual', common),
        ...ascend((height) => dualGain(steps, weights, height), mask),
      ];
    }
    if (!step)
      return [call('proximalStep', { ...common, term, rayWeights, slack: undefined, step: sigma })];
    return [
      call('proximalStep', { ...common, term, rayWeights, slack: reserved(arrays.slack), step }),
      ...ascend((height) => sigma * height, undefined),
    ];
  }

  return {
    configure(weights: Weights, steps: Steps): void {
      calls = callsFor(weights, steps);
      usesSlack = Boolean(steps.slack);
    },
    /** Starts from this dual. The context's `data` must hold Rx. */
    restart(dual: Float32Array): void {
      context.sinogram(q).set(dual);
      context.sinogram(projected).set(context.sinogram(work));
      slackStarted = false;
    },
    /** The context's `data` must hold Rx̄. */
    run(): void {
      if (usesSlack && !slackStarted) {
        context.sinogram(reserved(arrays.slack)).set(context.sinogram(projected));
        slackStarted = true;
      }
      context.pool.run(...calls);
    },
  };
}

/** Returns what stores a spectrum and gives the call that filters the context's `data` by it. */
function createFilter({ buffer, layout }: WasmContext, { spectrum, turns }: SolverArrays) {
  const length = layout.filterLength;
  new Float32Array(buffer, turns).set(turnsOf(length));
  return (gains: Float64Array): Call => {
    new Float32Array(buffer, spectrum).set(storedSpectrum(gains));
    return call('filterViews', { sinogram: layout.data, spectrum, turns, length });
  };
}
