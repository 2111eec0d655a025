/** What a figure says of its scan and of its runs. */
import { formatNumber, formatPercent } from '../../core/formatNumber.ts';
import { isVolume, rowsOf } from '../../core/volume/geometry.ts';
import { modelName } from '../../experiment/names.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { counted } from '../../scan/findings.ts';
import { geometryOf, type RunResult } from '../../state/results.ts';
import { lengthLabel } from '../panels/scaleBar.ts';
import { unitsOf } from '../panels/units.ts';

/** A line does not break within it. */
const together = (words: string) => words.replaceAll(' ', '\u00a0');
const equals = (symbol: string, value: number) => together(`${symbol} = ${formatNumber(value)}`);
const isVariational = ({ side }: RunResult) => METHODS[side.method].variational;

export function scanWords(acquisition: Acquisition): string {
  const geometry = geometryOf(acquisition);
  const { width, height, anglesDeg, bins, beam } = geometry;
  const units = unitsOf(acquisition);
  const [grid, detector] = isVolume(geometry)
    ? [`${width} × ${height} × ${geometry.depth} voxels`, `${rowsOf(geometry)} × ${bins} bins`]
    : [`${width} × ${height} pixels`, `${bins} bins`];
  const pixel = units.pixelMm ? ` of ${together(lengthLabel([1], units))}` : '';
  const scan = `${acquisition.measured ? 'Measured' : 'Simulated'}, ${beam} beam`;
  return `${scan}, ${counted(anglesDeg.length, 'view')} of ${together(detector)}; ${together(grid)}${pixel}.`;
}

/** Nothing, unless one of the runs minimises the model's objective. */
export function modelWords(runs: RunResult[]): string | undefined {
  const run = runs.find(isVariational);
  if (!run) return undefined;
  const { model, weights, acquisition } = run;
  const terms = [
    equals('λ₀', weights.dataWeight),
    equals('λ₂', weights.ridge),
    equals('ε', weights.epsilon),
    model.regulariser === 'tgv' && weights.tgvRatio && equals('α', weights.tgvRatio),
    weights.nonnegative && together('x ≥ 0'),
  ];
  return `${modelName(model, acquisition.prepared)}; ${terms.filter(Boolean).join(', ')}.`;
}

export const errorWords = (error: number) => together(`error ${formatPercent(error)}`);

const STATES = { running: 'unfinished', converged: '', limit: 'stopped', diverged: 'diverged' };

export function runWords(run: RunResult): string {
  const { iteration = 0, error, residual } = run.curve.at(-1) ?? {};
  const count = together(counted(iteration, 'iteration'));
  const state = STATES[run.status];
  const misfit = residual !== undefined && together(`residual ${formatPercent(residual)}`);
  return [
    isVariational(run) && equals('λ', run.weights.lambda),
    error === undefined ? misfit : errorWords(error),
    !METHODS[run.side.method].direct && (state ? `${state} after ${count}` : count),
  ]
    .filter(Boolean)
    .join(', ');
}
