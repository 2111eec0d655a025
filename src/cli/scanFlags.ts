/** The options that say how files become a scan, shared by `reconstruct` and `inspect`. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError, quote } from '../core/errors.ts';
import { formatByExtension } from '../io/formats.ts';
import { pathSource } from '../io/pathSource.ts';
import { openScan } from '../scan/importScan.ts';
import {
  ANGLE_UNITS,
  BEAMS,
  LAYOUTS,
  STACKS,
  VALUE_KINDS,
  type AngleRange,
  type ScanOptions,
} from '../scan/options.ts';
import { filesAt, readGeometry } from './files.ts';
import { anyNumber, choice, interval, isNumber, orAuto, positive, wholeNumber } from './flags.ts';

const AS_GIVEN = [
  'file',
  'dataset',
  'slice',
  'stack',
  'layout',
  'values',
  'angleUnit',
  'reverse',
  'beam',
  'centre',
  'size',
  'pixelSize',
  'binSize',
  'sourceOrigin',
  'sourceDetector',
  'removeRings',
  'zeroAir',
  'binning',
  'every',
] as const;

export interface ScanFlags extends Pick<ScanOptions, (typeof AS_GIVEN)[number]> {
  geometry?: string;
  angles?: AngleRange | string;
  flat?: string[];
  dark?: string[];
  rayWeights?: string;
  views?: [number, number];
}

/** Plain data, so that a worker can open the same scan. */
export interface ScanInput {
  paths: string[];
  options: ScanOptions;
}

export function withScanOptions(command: Command): Command {
  const another = (path: string, earlier: string[] = []) => [...earlier, path];
  return command
    .argument('<files...>', 'a scan with any angles, flats and darks; or folders of them')
    .optionsGroup('Data (inferred unless given):')
    .option('--file <name>', 'which of several files holds the scan')
    .option('--dataset <name>', 'which array of the file')
    .option('--slice <k>', 'which slice of a stack, from 0', wholeNumber(0))
    .addOption(choice('--stack <kind>', 'what a 3-D array is a stack of', STACKS))
    .addOption(choice('--layout <order>', 'the order of a sinogram’s axes', LAYOUTS))
    .addOption(choice('--values <kind>', 'what the numbers are', VALUE_KINDS))
    .option('--flat <file>', 'flat fields: a file, folder or dataset; may be repeated', another)
    .option('--dark <file>', 'dark fields, likewise', another)
    .option('--ray-weights <file>', 'a weight for each value of the data: a file or dataset')
    .option('--remove-rings', 'suppress stripes in the sinogram')
    .option('--zero-air', 'subtract from each view the level at its ends')
    .option(
      '--binning <n>',
      'average this many columns into a bin; emission counts are summed',
      wholeNumber(1),
    )
    .option('--views <a:b>', 'keep views A up to but not including B', interval(wholeNumber(0)))
    .option('--every <n>', 'keep every n-th view', wholeNumber(1))
    .optionsGroup('Geometry (inferred unless given):')
    .option('--geometry <file>', 'the whole geometry, as JSON')
    .option(
      '--angles <a:b|a:b:inclusive|file>',
      'degrees, with B left out unless inclusive; or a file or dataset',
      parseAngles,
    )
    .addOption(choice('--angle-unit <unit>', 'the unit of the angles', ANGLE_UNITS))
    .option('--reverse', 'the scan turns the other way')
    .option('--centre <auto|n>', 'the column of the rotation axis, from 0', orAuto(anyNumber))
    .addOption(choice('--beam <kind>', 'the shape of the beam', BEAMS))
    .option('--size <n>', 'pixels across the image', wholeNumber(1))
    .option('--pixel-size <n>', 'the width of a pixel', positive)
    .option('--bin-size <n>', 'the width of a detector column', positive)
    .option('--source-origin <n>', 'from a fan’s source to the axis', positive)
    .option('--source-detector <n>', 'from a fan’s source to the detector', positive);
}

function parseAngles(text: string): AngleRange | string {
  const [start, end, ...rest] = text.split(':');
  if (end === undefined || !isNumber(start)) return text;
  if (!isNumber(end) || !['', 'inclusive'].includes(rest.join(':'))) {
    throw new InvalidArgumentError('A range is A:B or A:B:inclusive.');
  }
  return { start: Number(start), end: Number(end), inclusive: rest[0] === 'inclusive' };
}

export async function resolveScanInput(given: string[], flags: ScanFlags): Promise<ScanInput> {
  const paths = new Set<string>();
  async function include(path: string): Promise<string[]> {
    const found = await filesAt(path);
    if (found.length === 0) throw new InputError(`The folder ${quote(path)} holds no files.`);
    for (const file of found) paths.add(resolve(file));
    return found.map((file) => basename(file));
  }
  /** What is no path is taken for a dataset of the scan's own file. */
  async function references(names: string[] | undefined) {
    if (!names) return undefined;
    const found: string[] = [];
    for (const name of names) found.push(...(existsSync(name) ? await include(name) : [name]));
    return found;
  }

  async function oneReference(name: string | undefined) {
    if (name === undefined || !existsSync(name)) return name;
    paths.add(resolve(name));
    // Refuses a folder.
    return (await pathSource(name)).name;
  }

  for (const path of given) await include(path);
  const { angles, views, geometry } = flags;
  const isFile =
    typeof angles === 'string' &&
    (existsSync(angles) || /\.\w{3}$/.test(angles) || formatByExtension(angles));
  const options: ScanOptions = {
    ...Object.fromEntries(AS_GIVEN.map((name) => [name, flags[name]])),
    flat: await references(flags.flat),
    dark: await references(flags.dark),
    rayWeights: await oneReference(flags.rayWeights),
    angles:
      typeof angles !== 'string'
        ? angles
        : isFile
          ? { file: (await include(angles))[0] }
          : { dataset: angles },
    views: views && { start: views[0], end: views[1] },
    geometry: geometry === undefined ? undefined : await readGeometry(geometry),
  };
  return { paths: [...paths], options };
}

export async function openInput({ paths }: ScanInput) {
  const sources = await Promise.all(paths.map(pathSource));
  return {
    reader: await openScan(sources),
    files: sources.map(({ name, size }) => ({ name, size })),
  };
}
