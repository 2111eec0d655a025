/** What commands say: one report on stdout; progress and warnings on stderr. */
import { formatNumber } from '../core/formatNumber.ts';
import type { Progress } from '../reconstruction/run.ts';
import type { Reconstruction } from '../reconstruction/solve.ts';

export const EXIT = { badInput: 2, diverged: 3 } as const;

/** Names from files must not reach a terminal as control codes. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '�');
}

export function note(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

export function fail(message: string): void {
  note(`error: ${message}`);
  process.exitCode = EXIT.badInput;
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${warning}`);
}

export function print(json: boolean | undefined, report: object, text: string): void {
  clearProgress();
  process.stdout.write(`${json ? JSON.stringify(report, null, 2) : printable(text)}\n`);
}

function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

/** Rewrites one line on a terminal; in a log, adds a line now and then. */
export function progressLine<T>(describe: (progress: T) => string): (progress: T) => void {
  const { isTTY } = process.stderr;
  let shown = performance.now();
  return (progress) => {
    if (performance.now() - shown < (isTTY ? 100 : 5000)) return;
    shown = performance.now();
    const line = describe(progress);
    process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  };
}

export function progressPrinter(): (progress: Progress) => void {
  return progressLine(describeProgress);
}

export function describeProgress(progress: Progress): string {
  const { iteration, seconds, objective, fixedPoint, distance, iterationsLeft } = progress;
  const standing =
    distance === undefined
      ? `fixed-point residual ${formatNumber(fixedPoint)}`
      : `${formatNumber(100 * distance)}% to go`;
  const left = iterationsLeft ? `, ${roughTime((iterationsLeft * seconds) / iteration)} left` : '';
  return `iteration ${iteration}: objective ${objective.toPrecision(7)}, ${standing}${left}`;
}

function roughTime(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

export function runReport({
  status,
  last,
  model,
  weights,
  bound,
  solveSeconds,
  threads,
  warnings,
}: Reconstruction) {
  return {
    status,
    iterations: last.iteration,
    objective: last.objective,
    residual: last.residual,
    error: last.error,
    fixedPointResidual: last.fixedPoint,
    distanceToLimit: last.distance,
    dualityGap: last.gap,
    errorBound: bound,
    ...model,
    ...weights,
    threads,
    solveSeconds,
    secondsPerIteration: last.seconds / last.iteration,
    warnings,
  };
}

export type RunReport = ReturnType<typeof runReport>;

export function runSummary({
  status,
  iterations,
  solveSeconds,
  residual,
}: Pick<RunReport, 'status' | 'iterations' | 'solveSeconds' | 'residual'>): string {
  const ending = {
    running: 'running',
    converged: 'converged',
    limit: 'reached its limit',
    diverged: 'diverged',
  }[status];
  return `${ending} after ${iterations} iteration${iterations === 1 ? '' : 's'} in ${formatNumber(solveSeconds)} s, residual ${formatNumber(residual)}`;
}
