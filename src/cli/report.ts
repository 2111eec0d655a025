/** What commands say: one report on stdout; progress and warnings on stderr. */
import { formatNumber } from '../core/formatNumber.ts';
import { relativeError } from '../core/vector.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import type { Progress } from '../reconstruction/run.ts';
import type { VolumeResult } from '../reconstruction/volume/job.ts';
import type { Findings } from '../scan/findings.ts';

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

export function roughTime(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** For work whose share is known. */
export function sharePrinter(): (share: number) => void {
  const start = performance.now();
  return progressLine((share: number) => {
    const seconds = (performance.now() - start) / 1000;
    const left = share > 0 ? `, ${roughTime((seconds * (1 - share)) / share)} left` : '';
    return `${Math.floor(100 * share)}% done${left}`;
  });
}

/** FDK makes one pass and no projection, so it has no objective, no residual and no weights. */
export function runReport({
  status,
  last,
  model,
  weights,
  bound,
  solveSeconds,
  threads,
  warnings,
}: VolumeResult) {
  return {
    status,
    iterations: last?.iteration ?? 1,
    objective: last?.objective,
    residual: last?.residual,
    error: last?.error,
    fixedPointResidual: last?.fixedPoint,
    distanceToLimit: last?.distance,
    dualityGap: last?.gap,
    errorBound: bound,
    ...model,
    ...weights,
    threads,
    solveSeconds,
    secondsPerIteration: last && last.seconds / last.iteration,
    warnings,
  };
}

/** A run on a padded grid has not measured it. */
export function errorOf(
  { status, last, image }: VolumeResult & { image: Float32Array },
  truth?: Float32Array,
) {
  const isMissing = truth && last?.error === undefined && status !== 'diverged';
  return isMissing ? { error: relativeError(image, truth) } : undefined;
}

export function scanReport(geometry: AnyGeometry, { centre }: Findings) {
  const { beam, width, height, pixelSize, bins, anglesDeg } = geometry;
  return { centre: centre.value, beam, width, height, pixelSize, bins, views: anglesDeg.length };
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
  if (residual === undefined) return `done in ${formatNumber(solveSeconds)} s`;
  return `${ending} after ${iterations} iteration${iterations === 1 ? '' : 's'} in ${formatNumber(solveSeconds)} s, residual ${formatNumber(residual)}`;
}
