import { sideName } from '../../experiment/names.ts';
import type { Progress } from '../../reconstruction/run.ts';
import { SIDES } from '../../state/experiment.ts';
import { hasObjective, type RunResult, type Runs } from '../../state/results.ts';
import type { Chart } from '../plots/chart.ts';

type Quantity = 'error' | 'residual' | 'objective' | 'gap' | 'fixedPoint';

const QUANTITIES: Record<Quantity, Pick<Chart, 'title' | 'term'>> = {
  error: { title: 'Relative error', term: 'error' },
  residual: { title: 'Relative residual', term: 'residual' },
  objective: { title: 'Objective', term: 'objective' },
  gap: { title: 'Duality gap', term: 'duality-gap' },
  fixedPoint: { title: 'Fixed-point residual', term: 'fixed-point-residual' },
};

/** One series for each side that has a result, named after its method. */
export function bySide<T>(runs: Runs, series: (run: RunResult) => T) {
  const names = runs.map((run) => run && sideName(run.side, run.model, run.acquisition.source));
  return SIDES.flatMap((colour) => {
    const run = runs[colour];
    const name = names[0] === names[1] ? ['Left', 'Right'][colour] : names[colour];
    // The curves often coincide, so the upper one lets the lower show through.
    return run && name
      ? { name, colour, dash: colour ? ('dash' as const) : undefined, ...series(run) }
      : [];
  });
}

export function curveChart(
  quantity: Quantity,
  runs: Runs,
  xAxis: 'iteration' | 'seconds',
  logY: boolean,
): Chart {
  // The Poisson objective may be negative, which a logarithmic axis cannot show.
  const floorOf = (run?: RunResult) =>
    (logY && quantity === 'objective' && run?.objectiveFloor) || 0;
  const series = bySide(runs, (run) => {
    const valueAt = (point: Progress) => (point[quantity] ?? NaN) - floorOf(run);
    const curve = quantity === 'objective' && !hasObjective(run) ? [] : run.curve;
    const points = curve.filter(
      (point) => Number.isFinite(valueAt(point)) && !(logY && valueAt(point) <= 0),
    );
    return { x: points.map((point) => point[xAxis]), y: points.map(valueAt) };
  });
  return {
    ...QUANTITIES[quantity],
    ...(runs.some(floorOf) && {
      title: 'Objective − floor',
      hint: 'The floor is the objective of a perfect fit with no penalty.',
    }),
    xEnd: Math.max(...runs.map((run) => run?.curve.at(-1)?.[xAxis] ?? 0)),
    xTitle: xAxis === 'iteration' ? 'iteration' : 'time, s',
    series,
    logY,
  };
}

/** A measured scan has no truth, so its residual takes the error's place. */
export function mainQuantities(runs: Runs): Quantity[] {
  return [runs.some((run) => run?.misfit) ? 'residual' : 'error', 'objective'];
}
