/** What can be swept, over which values, and the experiments that result. */
import { InputError } from '../core/errors.ts';
import { parseExperiment, type Experiment, type Source } from '../experiment/experiment.ts';
import { scaledBins } from './simulate.ts';

/**
 * `binSize` is in pixels at the axis, and keeps the detector's width. A measured scan's views are
 * swept by taking `every` n-th, and its bins by `binning` its columns.
 */
export type SweepParameter = 'lambda' | 'views' | 'noise' | 'binSize' | 'every' | 'binning';

export interface SweepRange {
  from: number;
  to: number;
  count: number;
}

export interface SweepPlan extends SweepRange {
  parameter: SweepParameter;
}

export interface SweepCase {
  value: number;
  experiment: Experiment;
}

const WHOLE: SweepParameter[] = ['views', 'every', 'binning'];

export function parametersOf({ kind, matrices }: Source): SweepParameter[] {
  if (kind === 'measured') return matrices ? ['lambda'] : ['lambda', 'every', 'binning'];
  return matrices ? ['lambda', 'noise'] : ['lambda', 'views', 'noise', 'binSize'];
}

/** Equal ratios, or equal steps when the range starts at 0. */
export function sweepValues({ parameter, from, to, count }: SweepPlan): number[] {
  if (!(from < to))
    throw new InputError(`A sweep must rise, but this one goes from ${from} to ${to}.`);
  if (parameter === 'binSize' && !(from > 0))
    throw new InputError(`A bin size must be above 0, but this sweep starts at ${from}.`);
  const values = Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    const value = from > 0 ? from * (to / from) ** share : from + (to - from) * share;
    return WHOLE.includes(parameter) ? Math.round(value) : Number(value.toPrecision(3));
  });
  return [...new Set(values)];
}

/** Each is valid, and differs from the one before. */
export function sweepCases(base: Experiment, plan: SweepPlan): SweepCase[] {
  return sweepValues(plan)
    .map((asked) => {
      const experiment = parseExperiment(withSwept(base, plan.parameter, asked), 'Sweep');
      const { source } = experiment;
      // The count of bins is whole, so their size is only near the one asked for.
      const value =
        plan.parameter === 'binSize' && source.kind === 'simulated'
          ? Number(((source.span * source.size) / source.bins).toPrecision(3))
          : asked;
      return { value, experiment };
    })
    .filter(({ value }, i, all) => value !== all[i - 1]?.value);
}

export const NOISE_FIELD = {
  sigma: 'sigma',
  relative: 'percent',
  poisson: 'photons',
  emission: 'photons',
} as const;

export function withSwept(
  experiment: Experiment,
  parameter: SweepParameter,
  value: number,
): Experiment {
  const { source, weights } = experiment;
  if (!parametersOf(source).includes(parameter)) {
    throw new InputError(
      source.matrices && parameter !== 'noise'
        ? 'Your matrices fix the views and the bins, so those cannot be swept.'
        : `A ${source.kind} scan has no “${parameter}” to sweep.`,
    );
  }
  if (parameter === 'lambda') return { ...experiment, weights: { ...weights, lambda: value } };
  if (source.kind === 'measured') {
    const options = { ...source.options, [parameter]: value };
    return { ...experiment, source: { ...source, options } };
  }
  const change =
    parameter === 'binSize'
      ? { bins: scaledBins(source.span * source.size, 1 / value) }
      : { [parameter === 'views' ? 'views' : NOISE_FIELD[source.noise]]: value };
  return { ...experiment, source: { ...source, ...change } };
}

/** Whether sweeps of these parameters would give the same results from either experiment. */
export function differOnlyIn(parameters: SweepParameter[], a: Experiment, b: Experiment): boolean {
  const has = ({ source }: Experiment) =>
    parameters.every((parameter) => parametersOf(source).includes(parameter));
  const rest = (experiment: Experiment) =>
    JSON.stringify({
      ...parseExperiment(parameters.reduce((sum, name) => withSwept(sum, name, 1), experiment)),
      single: undefined,
    });
  return has(a) && has(b) && rest(a) === rest(b);
}
