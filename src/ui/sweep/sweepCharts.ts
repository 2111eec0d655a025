/** The plots of a sweep, as data. */
import { extent } from '../../core/vector.ts';
import { activeSides, type Experiment } from '../../experiment/experiment.ts';
import { SIDE_NAMES } from '../../state/experiment.ts';
import type { SweepPoint } from '../../study/sweep.ts';
import type { SweepParameter, SweepPlan } from '../../study/sweepPlan.ts';
import { mismatchedSides, referenceSide } from '../../study/sweepSides.ts';
import type { Chart, Series } from '../plots/chart.ts';

export const AXES: Record<SweepParameter, string> = {
  lambda: 'λ',
  views: 'views',
  noise: 'noise',
  binSize: 'bin size',
  every: 'every n-th view',
  binning: 'binning',
};

type Outcome = SweepPoint['sides'][number];

export const hasDiverged = ({ sides }: SweepPoint) =>
  sides.some(({ status }) => status === 'diverged');

/** Whether they suit a logarithmic axis. Over a short range, its labels collide in a narrow plot. */
function isWide(values: number[]): boolean {
  const [low, high] = extent(values);
  return low > 0 && high > 6 * low;
}

/** There must be at least one point. */
export function sweepCharts(points: SweepPoint[], plan: SweepPlan): Chart[] {
  const axis = AXES[plan.parameter];
  const { single } = points[0].experiment;
  const series = (
    x: (outcome: Outcome, value: number) => number,
    y: (outcome: Outcome) => number,
  ) =>
    activeSides({ single }).map((colour): Series => {
      const sound = points.filter(({ sides }) => sides[colour].status !== 'diverged');
      return {
        name: single ? 'Reconstruction' : SIDE_NAMES[colour],
        colour,
        style: 'points',
        dash: colour ? 'dash' : undefined,
        x: sound.map(({ sides, value }) => x(sides[colour], value)),
        y: sound.map(({ sides }) => y(sides[colour])),
        labels: sound.map(({ value }) => `${axis} = ${value}`),
      };
    });
  const along = { xTitle: axis, logX: isWide([plan.from, plan.to]) };
  return [
    {
      ...along,
      title: points[0].sides[0].error === undefined ? 'Residual' : 'Error',
      series: series(
        (_, value) => value,
        ({ error, residual }) => error ?? residual,
      ),
    },
    ...(single ? [] : [{ ...along, ...distanceChart(points, axis) }]),
    {
      title: 'L-curve: Σ|∇x|',
      xTitle: 'relative residual',
      series: series(
        ({ residual }) => residual,
        ({ variation }) => variation,
      ),
      logX: isWide(points.flatMap(({ sides }) => sides.map(({ residual }) => residual))),
      logY: true,
    },
  ];
}

/** Two sides differ by the bias only if one is mismatched and the other is its method without that. */
const isBias = (experiment: Experiment) =>
  mismatchedSides(experiment).length === 1 &&
  experiment.sides[0].method === experiment.sides[1].method;

/** Runs that diverged are a series of their own, at the distance where they were stopped. */
function distanceChart(points: SweepPoint[], axis: string): Omit<Chart, 'xTitle'> {
  const { experiment } = points[0];
  const reference = referenceSide(experiment);
  const line = (some: SweepPoint[], note = '') => ({
    style: 'points' as const,
    x: some.map(({ value }) => value),
    y: some.map(({ distance }) => distance),
    labels: some.map(({ value }) => `${axis} = ${value}${note}`),
  });
  const other = reference ? 0 : 1;
  const diverged = points.filter(hasDiverged);
  const sound = points.filter((point) => !hasDiverged(point));
  const series: Series[] = [{ name: SIDE_NAMES[other], colour: other, ...line(sound) }];
  if (diverged.length > 0) {
    const stopped = line(diverged, ', where it was stopped');
    series.push({ name: 'Diverged', colour: 'neutral', dash: 'dot', ...stopped });
  }
  const whose = isBias(experiment) ? 'exact' : SIDE_NAMES[reference].toLowerCase();
  return {
    title: isBias(experiment) ? 'Bias' : 'Difference',
    hint: `The distance between the two images, as a share of the ${whose} side’s`,
    series,
    logY: points.every(({ distance }) => distance !== 0),
  };
}
