/** `reconstruct --pair`: the user's command in the place of the built-in projectors. */
import { InputError } from '../../core/errors.ts';
import { sparseOperator } from '../../core/operators/matrix.ts';
import type { AnyScan } from '../../core/scan.ts';
import { isVolume, shapeOf } from '../../core/volume/geometry.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { reconstruct, type ComputeOptions } from '../../reconstruction/reconstruct.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import type { Reconstruction } from '../../reconstruction/solve.ts';
import { GEOMETRIC_OPTIONS } from '../../scan/options.ts';
import { inspectPair, readMatrices } from './inspectPair.ts';
import { checkPairFlags, firstGiven, usingPair, type PairFlags } from './pairFlags.ts';

export type PairRunFlags = PairFlags &
  Omit<ReconstructSettings, 'window'> & { geometry?: string; assess?: boolean };

/** The options that need a transpose, which the command cannot give: R's, and for some V*'s too. */
const NEED_MATRICES: {
  flag: string;
  setting: string;
  isOn: (flags: PairRunFlags) => boolean;
  needsV?: boolean;
  /** What it does without them, if it can. */
  otherwise?: string;
}[] = [
  {
    flag: '--backprojector exact',
    setting: 'backprojector',
    isOn: ({ backprojector }) => backprojector === 'exact',
  },
  { flag: '--correct-every', setting: 'correctEvery', isOn: (flags) => !!flags.correctEvery },
  {
    flag: '--steps theorem',
    setting: 'steps',
    isOn: ({ steps }) => steps === 'theorem',
    needsV: true,
  },
  { flag: '--blend', setting: 'blend', isOn: ({ blend = 1 }) => blend !== 1 },
  {
    flag: '--assess',
    setting: 'backprojector',
    isOn: ({ assess }) => Boolean(assess),
    // Its searches take thousands of products, which the matrices give far faster.
    needsV: true,
    otherwise: 'So --assess gives no bias.',
  },
];

/** The command knows one geometry, and cannot be told of another. */
const CHANGE_GEOMETRY = GEOMETRIC_OPTIONS.filter((name) => name !== 'geometry');

export function checkPairRun(flags: PairRunFlags): void {
  checkPairFlags(flags);
  if (flags.pair === undefined) return;
  const { projector, backprojector = 'exact', method = 'tv' } = flags;
  const refuse = (what: string, why: string) => {
    throw new InputError(`--pair cannot be used with ${what}: ${why}.`);
  };
  if (projector) refuse('--projector', 'the command is the projector');
  if (backprojector !== 'exact') {
    refuse(`--backprojector ${backprojector}`, 'the choices are the command’s own, and exact');
  }
  if (METHODS[method].direct) refuse(`--method ${method}`, 'it would never call the command');
  if (firstGiven(flags, ['slices']))
    refuse('--slices', 'run each slice by itself, with --slice K, or a volume’s geometry whole');
  const change = firstGiven(flags, CHANGE_GEOMETRY);
  if (change)
    refuse(change, 'it changes the geometry, which must be the command’s, as in --geometry');
}

export function reconstructWithPair(
  { geometry, ...data }: AnyScan,
  settings: ReconstructSettings,
  flags: PairRunFlags,
  compute: ComputeOptions,
): Promise<Reconstruction> {
  const exact = settings.backprojector === 'exact';
  const { uses } = METHODS[settings.method ?? 'tv'];
  const needs = NEED_MATRICES.filter(({ setting, isOn }) => uses.includes(setting) && isOn(flags));
  const projectorOnly = exact || !needs.some(({ needsV }) => needsV);

  return usingPair(flags, geometry, async (pair) => {
    const warnings = inspectPair(pair, geometry, exact).map(({ message }) => message);
    warnings.forEach((warning) => compute.onWarning?.(warning));
    const options = { calls: flags.pairCalls, projectorOnly };
    const reading = needs.length > 0 ? readMatrices(pair, geometry, options) : undefined;
    const musts = needs.filter(({ otherwise }) => !otherwise);
    if (reading?.problem && musts.length === 0) {
      const warning = [reading.problem, ...needs.map(({ otherwise }) => otherwise)].join(' ');
      warnings.push(warning);
      compute.onWarning?.(warning);
    } else if (reading?.problem) {
      const names = musts.map(({ flag }) => flag).join(' and ');
      throw new InputError(
        `${names} cannot be used without the pair’s matrices. ${reading.problem}`,
      );
    }
    const { rows, columns, forward, backproject } = pair;
    const operator = reading?.a ? sparseOperator(reading.a) : { rows, columns, forward };
    const backprojector = reading?.v ? sparseOperator(reading.v) : backproject;
    const grid = isVolume(geometry)
      ? { shape: shapeOf(geometry), viewLength: geometry.bins }
      : { geometry };
    const result = await reconstruct(
      { ...data, ...grid, operator, backprojector },
      settings,
      compute,
    );
    return { ...result, warnings: [...warnings, ...result.warnings] };
  });
}
