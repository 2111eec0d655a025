/** The options of the user's own pair, shared by `audit` and `reconstruct`. */
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import type { AnyGeometry } from '../../core/volume/geometry.ts';
import { flagOf, numberFrom, wholeNumber } from '../flags.ts';
import { startPair, TIMEOUTS, type ProcessPair } from './startPair.ts';

export interface PairFlags {
  pair?: string;
  pairTimeout?: number;
  pairCalls?: number;
}

const HELPER = '../page/adjoint_pair.py';

const help = () => `
The command of --pair gets the byte F and an image, or B and a sinogram, on its standard input,
and answers on its standard output: row-major little-endian float32, with no header. To serve two
NumPy functions, copy this helper next to your script (see docs/your-pair.md):
  ${fileURLToPath(new URL(HELPER, import.meta.url))}`;

export function withPairOptions(command: Command): Command {
  return command
    .optionsGroup('Your own projector pair:')
    .option('--pair <command>', 'a shell command that applies R and V*; needs --geometry')
    .option(
      '--pair-timeout <seconds>',
      'the longest wait for one answer; 30, and more for a large scan, unless given',
      numberFrom(TIMEOUTS.min, TIMEOUTS.max),
    )
    .option(
      '--pair-calls <n>',
      'the most calls for an audit, or to read the matrices; 20·n + 2000 at 24 views unless given',
      wholeNumber(100, 2 ** 30),
    )
    .addHelpText('after', help);
}

/** `needPair` are further options that mean nothing without `--pair`. */
export function checkPairFlags(flags: PairFlags & { geometry?: string }, needPair: string[] = []) {
  if (flags.pair === undefined) {
    const stray = firstGiven(flags, ['pairTimeout', 'pairCalls', ...needPair]);
    if (stray) throw new InputError(`${stray} needs --pair.`);
  } else if (flags.geometry === undefined) {
    throw new InputError('--pair needs --geometry, for the sizes of the image and the sinogram.');
  }
}

/** The flag of the first of these options that is set. */
export function firstGiven(flags: object, names: readonly string[]): string | undefined {
  const name = names.find((one) => (flags as Record<string, unknown>)[one] !== undefined);
  return name && flagOf(name);
}

/** The command runs for as long as `work` does. */
export async function usingPair<T>(
  { pair: command = '', pairTimeout }: PairFlags,
  geometry: AnyGeometry,
  work: (pair: ProcessPair) => T | Promise<T>,
): Promise<T> {
  const pair = await startPair(command, geometry, { timeout: pairTimeout });
  try {
    return await work(pair);
  } finally {
    await pair.close();
  }
}
