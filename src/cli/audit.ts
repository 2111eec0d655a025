import { Option, type Command } from 'commander';
import { InputError, quote } from '../core/errors.ts';
import { FORWARD_PROJECTORS, PROJECTOR_KINDS } from '../core/operators/operator.ts';
import type { Convexity } from '../core/theory/steps.ts';
import { auditBoth, type AuditOptions } from './auditBoth.ts';
import { loadOperators, type OperatorOptions } from './auditOperators.ts';
import { auditText } from './auditText.ts';
import { readGeometry } from './files.ts';
import { auditPair } from './pair/auditPair.ts';
import { faultsOf } from './pair/inspectPair.ts';
import { checkPairFlags, firstGiven, withPairOptions, type PairFlags } from './pair/pairFlags.ts';
import { print, warn } from './report.ts';
import { effortOption, stabilityReport } from './searchFlags.ts';

type Flags = OperatorOptions & PairFlags & { saveMatrices?: string };
type Options = Flags & Partial<Convexity> & { json?: boolean; effort?: number };

const HELP = `
The problem is min G(x) + F(Rx), solved by Chambolle-Pock with V* in the place of R's adjoint.
For λ₀/2·‖Rx − z‖² + λ₂/2·‖x‖², γ_G is λ₂ and γ_F* is 1/λ₀. The exit status is 0 for any verdict.

Examples:
  adjoint-studio audit --geometry G.json --backprojector line --gamma-g 0.01 --gamma-f 1
  adjoint-studio audit A.mtx V.mtx --gamma-g 0.15 --gamma-f 1
  adjoint-studio audit A.npz B.npz --transposed --json
  adjoint-studio audit --geometry G.json --pair "python3 pair.py" --save-matrices matrices`;

export function addAuditCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('how far a backprojector is from the adjoint, and what follows')
    .argument('[matrices...]', 'R and V, as Matrix Market or SciPy sparse NPZ files')
    .option('--transposed', 'the second file holds the backprojector V* itself, and not V')
    .option('--geometry <file>', 'the scan of named projectors, of --pair, or of the matrices')
    .addOption(
      new Option('--projector <name>', 'R; strip unless given').choices(FORWARD_PROJECTORS),
    )
    .addOption(
      new Option('--backprojector <name>', 'V*; for a volume, pixel unless given').choices([
        'exact',
        ...PROJECTOR_KINDS,
      ]),
    )
    .option('--gamma-g <number>', 'the strong convexity of G; 0 unless given', modulus('--gamma-g'))
    .option('--gamma-f <number>', 'the same of F*', modulus('--gamma-f'))
    .addOption(effortOption())
    .option('--json', 'print one JSON report')
    .addHelpText('after', HELP);
  withPairOptions(command)
    .option('--save-matrices <folder>', 'write the pair’s matrices there, as A.npz and V.npz')
    .action(async (files: string[], { gammaG, gammaF, effort, json, ...flags }: Options) => {
      checkPairFlags(flags, ['saveMatrices']);
      const options = { gammaG, gammaF, effort };
      const run = flags.pair === undefined ? auditOperators : auditCommand;
      const { report, ...found } = await run(files, flags, options);
      const warnings = [...found.warnings, ...found.faults.map(({ message }) => message)];
      // The text names the faults itself.
      warn(json ? warnings : found.warnings);
      const stability = stabilityReport(found.stability);
      print(json, { ...report, ...found, stability, warnings }, auditText(report, found));
    });
}

async function auditOperators(files: string[], flags: Flags, options: AuditOptions) {
  const { a, v, geometry, warnings } = await loadOperators(files, flags);
  return { ...auditBoth(a, v, options), faults: faultsOf(a, v, geometry), warnings };
}

async function auditCommand(files: string[], flags: Flags, options: AuditOptions) {
  const other =
    files.length > 0
      ? 'matrix files'
      : firstGiven(flags, ['projector', 'backprojector', 'transposed']);
  if (other) {
    throw new InputError(`--pair cannot be used with ${other}: the command gives both R and V*.`);
  }
  return auditPair(await readGeometry(flags.geometry ?? ''), flags, options);
}

function modulus(option: string) {
  return (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= 0 && value < Infinity) return value;
    throw new InputError(`${option} must be a number, 0 or more, but is ${quote(text)}.`);
  };
}
