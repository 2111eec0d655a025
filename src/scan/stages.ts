/** The steps from files to a stack. Each sees only the options that it reads, so no other makes it stale. */
import { angleSourceOf } from './files/angles.ts';
import { openInputs } from './files/inputs.ts';
import type { openedFiles } from './files/opened.ts';
import { makePlan } from './files/plan.ts';
import { remember } from './memo.ts';
import { isIntensity, type ScanOptions } from './options.ts';
import { checkReading } from './reading/checkReading.ts';
import { createStack } from './stack.ts';

const OF_INPUTS = ['file', 'raw', 'flat', 'dark', 'rayWeights', 'geometry', 'angles'] as const;
const OF_STACK = [
  ...OF_INPUTS,
  'angleUnit',
  'dataset',
  'layout',
  'stack',
  'rows',
  'columns',
  'centreRow',
] as const;
const OF_READING = [
  ...OF_STACK,
  ...(['values', 'reverse', 'beam', 'sourceOrigin', 'sourceDetector', 'binSize'] as const),
];

const only = (names: readonly (keyof ScanOptions)[], options: ScanOptions): ScanOptions =>
  Object.fromEntries(names.map((name) => [name, options[name]]));

export type Stages = ReturnType<typeof createStages>;

export function createStages(files: ReturnType<typeof openedFiles>) {
  const lastInputs = remember((options: ScanOptions) =>
    openInputs(files.sources, options, (source) => files.open(source, options.raw)),
  );
  const inputs = (options: ScanOptions) =>
    lastInputs({
      ...only(OF_INPUTS, options),
      angles: options.angles && (angleSourceOf(options) ?? {}),
    });

  const newStack = async (options: ScanOptions) =>
    createStack(await makePlan(await inputs(options), options));
  const lastStack = remember(newStack);
  const stack = (options: ScanOptions) =>
    lastStack({
      ...only(OF_STACK, options),
      values: isIntensity(options.values) ? undefined : options.values,
      beam: options.beam ?? ((options.sourceOrigin ?? options.sourceDetector) ? 'cone' : undefined),
    });

  const lastReading = remember(async (options: ScanOptions) =>
    checkReading(await stack(options), options, (changes) => newStack({ ...options, ...changes })),
  );
  /** The stack, and the options with what the data has settled. */
  async function settled(given: ScanOptions) {
    // A pixel size stands for the bin size when that is unknown.
    const sizes = given.pixelSize && !given.size ? (['pixelSize', 'binning'] as const) : [];
    const reading = await lastReading(only([...OF_READING, ...sizes], given));
    const options = { ...given, ...reading.taken };
    return { stack: await stack(options), options, reading };
  }

  return { inputs, stack, settled };
}
