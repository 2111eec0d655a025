import { Option, type Command } from 'commander';
import { InputError, quote } from '../core/errors.ts';
import { FORWARD_PROJECTORS, PROJECTOR_KINDS } from '../core/operators/operator.ts';
import { audit } from '../core/theory/audit.ts';
import type { Convexity } from '../core/theory/steps.ts';
import { loadOperators, type OperatorOptions } from './auditOperators.ts';
import { auditText } from './auditText.ts';
import { print, progressLine, warn } from './report.ts';

type Options = OperatorOptions & Partial<Convexity> & { json?: boolean };

const NORMS = { mismatch: '‖A − V‖', normA: '‖A‖', normV: '‖V‖' };

const HELP = `
The problem is min G(x) + F(Ax), solved by Chambolle-Pock with V* in the place of A's adjoint.
For λ₀/2·‖Ax − z‖² + λ₂/2·‖x‖², γ_G is λ₂ and γ_F* is 1/λ₀. The exit status is 0 for any verdict.

Examples:
  adjoint-studio audit --geometry G.json --backprojector line --gamma-g 0.01 --gamma-f 1
  adjoint-studio audit A.mtx V.mtx --gamma-g 0.15 --gamma-f 1
  adjoint-studio audit A.npz B.npz --transposed --json`;

export function addAuditCommand(program: Command): void {
  program
    .command('audit')
    .description('how far a backprojector is from the adjoint, and what follows')
    .argument('[matrices...]', 'A and V, as Matrix Market or SciPy sparse NPZ files')
    .option('--transposed', 'the second file holds the backprojector V* itself, and not V')
    .option('--geometry <file>', 'compare two named projectors on this geometry')
    .addOption(
      new Option('--projector <name>', 'A; strip unless given').choices(FORWARD_PROJECTORS),
    )
    .addOption(new Option('--backprojector <name>', 'V*').choices(['exact', ...PROJECTOR_KINDS]))
    .option('--gamma-g <number>', 'the strong convexity of G; 0 unless given', modulus('--gamma-g'))
    .option('--gamma-f <number>', 'the same of F*', modulus('--gamma-f'))
    .option('--json', 'print one JSON report')
    .addHelpText('after', HELP)
    .action(async (files: string[], { gammaG, gammaF, json, ...options }: Options) => {
      const { a, v, warnings } = await loadOperators(files, options);
      warn(warnings);
      const report = audit(a, v, {
        gammaG,
        gammaF,
        onProgress: progressLine(
          ({ norm, step, estimate }) => `${NORMS[norm]}, step ${step}: ${estimate.toPrecision(5)}`,
        ),
      });
      print(json, { ...report, warnings }, auditText(report));
    });
}

function modulus(option: string) {
  return (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= 0 && value < Infinity) return value;
    throw new InputError(`${option} must be a number, 0 or more, but is ${quote(text)}.`);
  };
}
