/** The options that say how files become a scan, shared by `reconstruct` and `inspect`. */
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { RAW_TYPES, type RawLayout } from '../io/rawLayout.ts';
import {
  ANGLE_UNITS,
  LAYOUTS,
  SCAN_BEAMS,
  STACKS,
  VALUE_KINDS,
  type AngleRange,
  type ScanOptions,
} from '../scan/options.ts';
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
  'millimetres',
  'sourceOrigin',
  'sourceDetector',
  'rowSize',
  'centreRow',
  'roll',
  'removeRings',
  'zeroAir',
  'keepZingers',
  'keepBorders',
  'offset',
  'slab',
  'align',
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
  rows?: [number, number];
  columns?: [number, number];
  rawShape?: number[];
  rawType?: RawLayout['type'];
  rawBigEndian?: boolean;
  rawOffset?: number;
}

export function withScanOptions(command: Command): Command {
  const another = (path: string, earlier: string[] = []) => [...earlier, path];
  return command
    .argument('<files...>', 'a scan with any angles, flats and darks; or folders of them')
    .optionsGroup('Data (inferred unless given):')
    .option('--file <name>', 'which of several files holds the scan')
    .option('--dataset <name>', 'which array of the file')
    .option(
      '--raw-shape <n,n,n>',
      'the shape of a file of bare numbers, the slowest axis first',
      (text) => text.split(/[,x×]/).map((n) => wholeNumber(1)(n)),
    )
    .addOption(choice('--raw-type <type>', 'the type of those numbers', RAW_TYPES))
    .option('--raw-big-endian', 'they are big-endian')
    .option('--raw-offset <bytes>', 'the length of a header before them', wholeNumber(0))
    .option('--slice <k>', 'which slice of a stack or of a cone’s volume, from 0', wholeNumber(0))
    .addOption(choice('--stack <kind>', 'what a 3-D array is a stack of', STACKS))
    .addOption(choice('--layout <order>', 'the order of a sinogram’s axes', LAYOUTS))
    .addOption(choice('--values <kind>', 'what the numbers are', VALUE_KINDS))
    .option('--flat <file>', 'flat fields: a file, folder or dataset; may be repeated', another)
    .option('--dark <file>', 'dark fields, likewise', another)
    .option('--ray-weights <file>', 'a weight for each value of the data: a file or dataset')
    .option('--remove-rings', 'suppress stripes in the sinogram')
    .option('--zero-air', 'subtract from each view the level at its ends')
    .option(
      '--rows <a:b>',
      'keep detector rows A up to but not including B',
      interval(wholeNumber(0)),
    )
    .option('--columns <a:b>', 'keep detector columns, likewise', interval(wholeNumber(0)))
    .option('--keep-zingers', 'leave lone bright pixels in the data')
    .option('--keep-borders', 'leave shaded columns at the ends in the data')
    .option('--offset <n>', 'a constant to subtract from line integrals; 0 for none', anyNumber)
    .option('--slab', 'the object is a sheet wider than the field of view')
    .option('--no-slab', 'it is not')
    .option('--align', 'shift each view along the detector until the views agree')
    .option(
      '--binning <n>',
      'average this many columns into a bin, and in a volume rows too; emission counts are summed',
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
    .option('--no-reverse', 'it does not, whatever the data suggests')
    .option('--centre <auto|n>', 'the column of the rotation axis, from 0', orAuto(anyNumber))
    .addOption(choice('--beam <kind>', 'the shape of the beam', SCAN_BEAMS))
    .option('--size <n>', 'pixels across the image', wholeNumber(1))
    .option('--pixel-size <n>', 'the width of a pixel', positive)
    .option('--bin-size <n>', 'the width of a detector column', positive)
    .option('--millimetres', 'lengths without a unit are in mm, which a volume’s file then says')
    .option('--source-origin <n>', 'from the source to the axis, in a fan or a cone', positive)
    .option('--source-detector <n>', 'from the source to the detector', positive)
    .option(
      '--row-size <n>',
      'the height of a cone’s detector row; the bin size unless given',
      positive,
    )
    .option('--centre-row <n>', 'the row in the plane of a cone’s source, from 0', anyNumber)
    .option(
      '--roll <auto|degrees>',
      'how far a cone’s detector is turned in its own plane',
      orAuto(anyNumber),
    );
}

function parseAngles(text: string): AngleRange | string {
  const [start, end, ...rest] = text.split(':');
  if (end === undefined || !isNumber(start)) return text;
  if (!isNumber(end) || !['', 'inclusive'].includes(rest.join(':'))) {
    throw new InvalidArgumentError('A range is A:B or A:B:inclusive.');
  }
  return { start: Number(start), end: Number(end), inclusive: rest[0] === 'inclusive' };
}

/** The options that name no file. */
export function plainOptions(flags: ScanFlags): ScanOptions {
  const span = (ends?: [number, number]) => ends && { start: ends[0], end: ends[1] };
  return {
    ...Object.fromEntries(AS_GIVEN.map((name) => [name, flags[name]])),
    raw: rawLayoutOf(flags),
    rows: span(flags.rows),
    columns: span(flags.columns),
  };
}

function rawLayoutOf({
  rawShape,
  rawType,
  rawBigEndian,
  rawOffset,
}: ScanFlags): RawLayout | undefined {
  if (rawShape && rawType)
    return { shape: rawShape, type: rawType, bigEndian: rawBigEndian, offset: rawOffset };
  if ((rawShape ?? rawType ?? rawBigEndian ?? rawOffset) === undefined) return undefined;
  throw new InputError('A file of bare numbers needs both --raw-shape and --raw-type.');
}
