import { sideName } from '../../experiment/names.ts';
import type { Progress } from '../../reconstruction/run.ts';
import { SIDES } from '../../state/experiment.ts';
import type { RunResult } from '../../state/results.ts';
import type { Chart } from '../plots/chart.ts';

export type Runs = readonly (RunResult | undefined)[];
type Quantity = 'error' | 'residual' | 'objective' | 'gap' | 'fixedPoint';

const TITLES: Record<Quantity, string> = {
  error: 'Relative error',
  residual: 'Relative residual',
  objective: 'Objective',
  gap: 'Duality gap',
  fixedPoint: 'Fixed-point residual',
};

/** One series for each side that has a result, named after its method. */
export function bySide<T>(runs: Runs, series: (run: RunResult) => T) {
  const names = runs.map((run) => run && sideName(run.side, run.model));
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
  const plotted = (point: Progress) =>
    Number.isFinite(point[quantity]) && !(logY && (point[quantity] ?? 0) <= 0);
  const series = bySide(runs, ({ curve }) => {
    const points = curve.filter(plotted);
    return { x: points.map((point) => point[xAxis]), y: points.map((point) => point[quantity]) };
  });
  return {
    title: TITLES[quantity],
    xTitle: xAxis === 'iteration' ? 'iteration' : 'time, s',
    series,
    logY,
  };
}

/** A measured scan has no truth, so its residual takes the error's place. */
export function mainQuantities(runs: Runs): Quantity[] {
  return [runs.some((run) => run?.misfit) ? 'residual' : 'error', 'objective'];
}
