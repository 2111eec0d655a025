/** The options that choose the method and its weights. */
import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { FBP_WINDOWS, type FbpWindow } from '../core/fbp/fbp.ts';
import { STEP_RULES } from '../core/models/steps.ts';
import { BACKPROJECTORS } from '../core/operators/operator.ts';
import { METHOD_NAMES, type ReconstructSettings } from '../reconstruction/settings.ts';
import {
  choice,
  flagOf,
  nonNegative,
  orAuto,
  positive,
  threadsOption,
  wholeNumber,
} from './flags.ts';

const FOR_TV = [
  'lambda',
  'dataWeight',
  'ridge',
  'epsilon',
  'steps',
  'tau',
  'sigma',
  'correctEvery',
] as const;
const FOR_ITERATIVE = ['backprojector', 'iterations', 'tolerance'] as const;

export type SolveFlags = Omit<ReconstructSettings, 'window'> & {
  filter?: FbpWindow;
  threads: number;
};

export function withSolveOptions(command: Command): Command {
  return command
    .optionsGroup('Method:')
    .addOption(choice('--method <name>', 'tv unless given', METHOD_NAMES))
    .addOption(choice('--backprojector <name>', 'exact unless given', BACKPROJECTORS))
    .option('--lambda <auto|n>', 'λ₁, the weight of TV; auto unless given', orAuto(nonNegative))
    .option('--data-weight <n>', 'λ₀; 1 unless given', positive)
    .option('--ridge <n>', 'λ₂; 0.01·λ₀·pixelSize² unless given', orAuto(nonNegative))
    .option('--epsilon <n>', 'ε; unless given, λ₁ε is 1% of the image’s range', orAuto(nonNegative))
    .option('--nonnegative', 'keep x ≥ 0, in TV and SIRT (the default)')
    .option('--no-nonnegative', 'allow negative values')
    .addOption(choice('--steps <rule>', 'auto, the fastest, unless given', STEP_RULES))
    .option('--tau <n>', 'the primal step, with --steps manual', positive)
    .option('--sigma <n>', 'the dual step, with --steps manual', positive)
    .option(
      '--correct-every <k>',
      'correct the mismatch with an exact adjoint every K iterations',
      wholeNumber(0),
    )
    .addOption(choice('--filter <window>', 'the window of FBP; ram-lak unless given', FBP_WINDOWS))
    .option('--iterations <n>', 'the most iterations', wholeNumber(1, 1e7))
    .option(
      '--tolerance <t>',
      'stop at this fixed-point residual; 0 runs all iterations',
      nonNegative,
    )
    .addOption(threadsOption());
}

/** The settings, and a warning for each option that the method has no use for. */
export function settingsOf(flags: SolveFlags): {
  settings: ReconstructSettings;
  warnings: string[];
} {
  const { method = 'tv', nonnegative, filter, steps, tau, sigma } = flags;
  const manual = steps === 'manual';
  if (manual !== (tau !== undefined) || manual !== (sigma !== undefined)) {
    throw new InputError('--steps manual, --tau and --sigma go together: give all three or none.');
  }
  const unused: (keyof SolveFlags)[] = [
    ...(method === 'tv' ? [] : FOR_TV),
    ...(method === 'fbp' ? FOR_ITERATIVE : (['filter'] as const)),
    ...(method === 'tv' || method === 'sirt' || !nonnegative ? [] : (['nonnegative'] as const)),
  ];
  const warnings = unused
    .filter((name) => flags[name] !== undefined)
    .map((name) => `${flagOf(name)} has no effect on the result of ${method}.`);
  const given = Object.fromEntries(
    [...FOR_TV, ...FOR_ITERATIVE].map((name) => [name, flags[name]]),
  );
  return { settings: { ...given, method, nonnegative, window: filter }, warnings };
}
