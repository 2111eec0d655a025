/** The options that choose the model, its weights and the method. */
import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { FBP_WINDOWS, type FbpWindow } from '../core/fbp/fbp.ts';
import { DATA_TERM_NAMES } from '../core/models/dataTerms/table.ts';
import { REGULARISER_NAMES } from '../core/models/regularisers/table.ts';
import { STEP_RULES } from '../core/models/steps.ts';
import { BACKPROJECTORS, FORWARD_PROJECTORS } from '../core/operators/operator.ts';
import { METHOD_NAMES, METHODS } from '../reconstruction/methods/table.ts';
import {
  BLENDS,
  canBlend,
  splitSettings,
  TGV_RATIOS,
  type ReconstructSettings,
} from '../reconstruction/settings.ts';
import {
  choice,
  flagOf,
  nonNegative,
  numberFrom,
  orAuto,
  orWord,
  positive,
  threadsOption,
  wholeNumber,
} from './flags.ts';

/** Every setting that some method uses. Each has the flag of its name, but `window` has `--filter`. */
const SETTINGS = [...new Set(Object.values(METHODS).flatMap(({ uses }) => uses))];

export type SolveFlags = Omit<ReconstructSettings, 'window'> & {
  filter?: FbpWindow;
  threads: number;
};

export function withSolveOptions(command: Command): Command {
  return command
    .optionsGroup('Model:')
    .addOption(
      choice('--projector <name>', 'the forward model; strip unless given', FORWARD_PROJECTORS),
    )
    .addOption(
      choice(
        '--data-term <name>',
        'least-squares unless given, or weighted with --ray-weights; poisson is for emission counts',
        DATA_TERM_NAMES,
      ),
    )
    .addOption(
      choice('--regulariser <name>', 'tv unless given; tgv keeps slopes', REGULARISER_NAMES),
    )
    .option(
      '--lambda <auto|cv|n>',
      'λ, the regulariser’s weight; auto unless given; cv picks the one that best predicts held-out views',
      orWord(['auto', 'cv'], nonNegative),
    )
    .option(
      '--tgv-ratio <auto|n>',
      'α, TGV’s weight on second differences relative to first, in pixels',
      orAuto(numberFrom(TGV_RATIOS.min, TGV_RATIOS.max)),
    )
    .option('--data-weight <n>', 'λ₀; 1 unless given', positive)
    .option('--ridge <n>', 'λ₂; 0.01·λ₀·pixelSize² unless given', orAuto(nonNegative))
    .option('--epsilon <n>', 'ε; unless given, λε is 1% of the image’s range', orAuto(nonNegative))
    .option(
      '--nonnegative',
      'keep x ≥ 0, in TV and SIRT (the default, unless the object is negative)',
    )
    .option('--no-nonnegative', 'allow negative values')
    .optionsGroup('Method:')
    .addOption(choice('--method <name>', 'tv unless given', METHOD_NAMES))
    .addOption(choice('--backprojector <name>', 'exact unless given', BACKPROJECTORS))
    .option(
      '--blend <t>',
      'backproject with R + t(S − R), where S is the backprojector: 0 is exact, and above 1 exaggerates; 1 unless given',
      numberFrom(BLENDS.min, BLENDS.max),
    )
    .addOption(choice('--steps <rule>', 'auto, the fastest, unless given', STEP_RULES))
    .option('--tau <n>', 'the primal step, with --steps manual', positive)
    .option('--sigma <n>', 'the dual step, with --steps manual', positive)
    .option(
      '--correct-every <auto|k>',
      'correct the mismatch with an exact adjoint every K iterations; auto chooses K as it goes',
      orAuto(wholeNumber(0)),
    )
    .addOption(choice('--filter <window>', 'the window of FBP; ram-lak unless given', FBP_WINDOWS))
    .option('--iterations <n>', 'the most iterations', wholeNumber(1, 1e7))
    .option(
      '--tolerance <auto|t>',
      'stop at this fixed-point residual; 0 runs all iterations; auto, unless given, stops about 0.5% from the limit',
      orAuto(nonNegative),
    )
    .addOption(threadsOption());
}

/** The settings, and a warning for each option that the method has no use for. */
export function settingsOf(flags: SolveFlags & { rayWeights?: string; pair?: string }): {
  settings: ReconstructSettings;
  warnings: string[];
} {
  const { method = 'tv', filter, steps, tau, sigma } = flags;
  const manual = steps === 'manual';
  if (manual !== (tau !== undefined) || manual !== (sigma !== undefined)) {
    throw new InputError('--steps manual, --tau and --sigma go together: give all three or none.');
  }
  const all: Record<string, unknown> = { ...flags, window: filter };
  const given = SETTINGS.filter((name) => all[name] !== undefined);
  const settings = { ...Object.fromEntries(given.map((name) => [name, all[name]])), method };

  const { uses } = METHODS[method];
  const flagNames: Record<string, string> = {
    window: 'filter',
    ...(flags.rayWeights !== undefined && { dataTerm: 'rayWeights' }),
  };
  const warnings = given
    // To turn off what a method never does is no slip.
    .filter((name) => !uses.includes(name) && all[name] !== false)
    .map((name) => {
      const readsData = name === 'dataTerm' && (flags.dataTerm === 'poisson' || flagNames.dataTerm);
      const implied = readsData ? ', beyond how the data is read' : '';
      return `${flagOf(flagNames[name] ?? name)} has no effect on the result of ${method}${implied}.`;
    });
  if (uses.includes('tgvRatio') && given.includes('tgvRatio') && flags.regulariser !== 'tgv') {
    warnings.push('--tgv-ratio has no effect without --regulariser tgv.');
  }
  if (uses.includes('backprojector') && given.includes('blend')) {
    const { side, model } = splitSettings(settings);
    const ownBackprojector = flags.pair !== undefined && flags.backprojector !== 'exact';
    if (!ownBackprojector && !canBlend(side, model))
      warnings.push('--blend has no effect without a --backprojector other than the projector.');
  }
  return { settings, warnings };
}
