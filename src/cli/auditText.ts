import { formatNumber } from '../core/formatNumber.ts';
import type { PairFault } from '../core/pair/faults.ts';
import { describeStability } from '../core/stability/describe.ts';
import type { Stability } from '../core/stability/stability.ts';
import type { AuditReport, SafeSteps } from '../core/theory/audit.ts';

const RULES: Record<SafeSteps['rule'], string> = {
  existence: 'existence theorem; the squared error falls like ω^N',
  'algorithm-3': 'Chambolle and Pock’s Algorithm 3; the squared error falls like ω^N',
  'algorithm-1': 'Chambolle and Pock’s Algorithm 1; no linear rate',
};

/** What the command found beside the report. `calls` and `saved` are for `--pair`. */
interface Findings {
  stability: Stability;
  faults: PairFault[];
  calls?: number;
  saved?: string[];
}

export function auditText(
  report: AuditReport,
  { stability, faults, calls, saved }: Findings,
): string {
  const { verdict, steps, gammaG, gammaF } = report;
  const digits = (value: number) => String(Number(value.toPrecision(5)));
  const modulus = (value: number, option: string) =>
    value > 0 ? String(value) : `0 (set it with ${option})`;
  const table = (rows: string[][]) => rows.map(([name, text]) => `  ${name.padEnd(10)}${text}`);
  return [
    `R and V are ${report.rows} × ${report.columns}.`,
    ...(calls === undefined
      ? []
      : [
          report.lowerBound
            ? `The norms are lower bounds, from ${calls} calls of the command.`
            : `Both were read and verified in ${calls} calls of the command.`,
        ]),
    ...(saved ? [`They are saved as ${saved.join(' and ')}.`] : []),
    ...table([
      ['‖R‖', digits(report.normA)],
      ['‖V‖', digits(report.normV)],
      [
        '‖R − V‖',
        `${digits(report.mismatch)} (${formatNumber(100 * report.relativeMismatch)}% of ‖R‖)`,
      ],
      ['dot test', formatNumber(report.dotTest)],
      ['γ_G', modulus(gammaG, '--gamma-g')],
      ['γ_F*', modulus(gammaF, '--gamma-f')],
    ]),
    '',
    ...faults.flatMap(({ message }) => [`Fault: ${message}`, '']),
    ...describeStability(stability),
    ...(stability.status !== 'stable' && gammaG * gammaF === 0
      ? ['With a modulus of 0 almost any mismatch lets a mode grow. Give your problem’s moduli.']
      : []),
    '',
    verdict.headline,
    verdict.explanation,
    '',
    // In full, since ω is often too close to 1 to survive rounding.
    ...(steps
      ? [
          `Safe steps (${RULES[steps.rule]})`,
          ...table([
            ['τ', String(steps.tau)],
            ['σ', String(steps.sigma)],
            ['ω', String(steps.omega)],
          ]),
        ]
      : ['Safe steps: none are known.']),
  ].join('\n');
}
