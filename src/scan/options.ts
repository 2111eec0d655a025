/** How to turn files into a scan. A JSON value; whatever is absent is inferred. */
import * as v from 'valibot';
import { messageOf } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { parseAnyGeometry } from '../core/parseGeometry.ts';
import { finite, flag, integerIn, numberIn, oneOf, positive } from '../core/validate.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { RAW_TYPES, type RawLayout } from '../io/rawLayout.ts';

export const LAYOUTS = ['views-bins', 'bins-views'] as const;
export const VALUE_KINDS = ['line-integrals', 'transmission', 'counts', 'emission'] as const;
export const ANGLE_UNITS = ['degrees', 'radians'] as const;
/** Which axis of a 3-D array counts the slices: the second, the first, or the last. */
export const STACKS = ['projections', 'sinograms', 'sinograms-last'] as const;
export const BEAMS = ['parallel', 'fan'] as const;
/** A measured stack of rows is a cone, unless it is given as flat fans. */
export const SCAN_BEAMS = [...BEAMS, 'cone'] as const;
/** The largest roll that can be given, in degrees. */
const MOST_ROLL_DEG = 10;

export type Layout = (typeof LAYOUTS)[number];
export type ValueKind = (typeof VALUE_KINDS)[number];
export type AngleUnit = (typeof ANGLE_UNITS)[number];
export type ScanBeam = (typeof SCAN_BEAMS)[number];
export type Stack = (typeof STACKS)[number];

/** Whether values of this kind go through the flat and the logarithm. */
export const isIntensity = (kind?: ValueKind) => kind === 'transmission' || kind === 'counts';

/** Equal steps over the views; `end` itself is left out unless `inclusive`. */
export interface AngleRange {
  start: number;
  end: number;
  inclusive?: boolean;
}

/** A dataset of the named file, or of the scan's own file. */
export interface AngleSource {
  file?: string;
  dataset?: string;
}

/** A file is named by its path from the top folder, by its folder, or by any end of the path that fits only one. */
export interface ScanOptions {
  /** Which of several files holds the scan. For a series, any one of its files. */
  file?: string;
  dataset?: string;
  /** How to read the files that hold bare numbers. */
  raw?: RawLayout;
  slice?: number;
  stack?: Stack;
  layout?: Layout;
  /** `counts` are of transmitted photons, and go through the logarithm; `emission` counts do not. */
  values?: ValueKind;
  /** Files, or datasets of the scan's own file. An empty list means none. */
  flat?: string | string[];
  dark?: string | string[];
  /** A file, or a dataset of the scan's own file, with the shape of the data or of one slice. */
  rayWeights?: string;
  angles?: AngleRange | number[] | AngleSource;
  /** Absent: a range is in degrees, and other angles are told by their span. */
  angleUnit?: AngleUnit;
  /** The scan turns the other way: every angle changes sign. */
  reverse?: boolean;
  /** The whole geometry. Any option given beside it replaces that part of it. */
  geometry?: AnyGeometry;
  beam?: ScanBeam;
  /** In the file's own columns, counted from 0, before any binning. */
  centre?: number | 'auto';
  /** The row in the source's plane, where `centre` is measured. In the file's own rows, likewise. */
  centreRow?: number;
  /** Degrees by which the axis leans in the frames: clockwise, with row 0 on top. */
  roll?: number | 'auto';
  size?: number;
  pixelSize?: number;
  /** In a full turn with an offset axis, the image spans all that is seen, not the detector's width. */
  wholeField?: boolean;
  /** Of the file's own columns, before any binning. */
  binSize?: number;
  /** The lengths that are given, or that the files hold without a unit, are in mm. It changes no number. */
  millimetres?: boolean;
  /** Of the file's own rows. */
  rowSize?: number;
  sourceOrigin?: number;
  sourceDetector?: number;
  removeRings?: boolean;
  /** Subtracts from each view the level at its ends, for a beam that drifted from the flats. */
  zeroAir?: boolean;
  /** The part of the detector to keep, from `start` up to but not including `end`. */
  rows?: { start: number; end: number };
  columns?: { start: number; end: number };
  /** Leaves lone bright pixels in the data. */
  keepZingers?: boolean;
  /** Leaves shaded columns at the ends of the detector in the data. */
  keepBorders?: boolean;
  /** A constant to subtract from stored line integrals. 0 keeps them as they are. */
  offset?: number;
  /** The object is a flat sheet that is wider than the field of view. */
  slab?: boolean;
  /** Shifts each view along the detector until the views agree. */
  align?: boolean;
  /** How many columns are averaged into one bin; emission counts are summed. A volume's rows too. */
  binning?: number;
  /** Keeps the views from `start` up to but not including `end`, in the file's order. */
  views?: { start: number; end: number };
  /** Keeps every n-th of those views, in order of angle. */
  every?: number;
}

/** The options that turn stored values into a sinogram. */
export function preparationOf(options: ScanOptions) {
  const { values, zeroAir, removeRings, keepZingers, keepBorders, offset, slab, align } = options;
  return { values, zeroAir, removeRings, keepZingers, keepBorders, offset, slab, align };
}
export type Preparation = Partial<ReturnType<typeof preparationOf>>;

export const givenRoll = ({ roll }: ScanOptions) => (roll === 'auto' ? undefined : roll);

const name = v.pipe(v.string('must be a name'), v.maxLength(4096, 'must be a shorter name'));
const names = v.union([name, v.array(name)], 'must be a name or a list of names');

const index = integerIn(0, 1e7);
const span = v.strictObject({ start: index, end: index });

const angleList = v.pipe(
  v.array(finite),
  v.minLength(1, 'must hold at least one angle'),
  v.maxLength(LIMITS.views, `must hold at most ${LIMITS.views} angles`),
);
const angleRange = v.strictObject({ start: finite, end: finite, inclusive: v.optional(flag) });
const angleSource = v.strictObject(
  { file: v.optional(name), dataset: v.optional(name) },
  'must be a range, a list of angles, or the name of a file or dataset',
);
// Chosen by form, so that an error names the field at fault and not the three alternatives.
const angles = v.lazy((input) => {
  if (Array.isArray(input)) return angleList;
  const isRange = typeof input === 'object' && input && ('start' in input || 'end' in input);
  return isRange ? angleRange : angleSource;
});

const geometry = v.pipe(
  v.unknown(),
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    try {
      return parseAnyGeometry(dataset.value);
    } catch (error) {
      addIssue({ message: `must be a valid geometry (${messageOf(error)})` });
      return NEVER;
    }
  }),
);

export const scanOptionsSchema: v.GenericSchema<unknown, ScanOptions> = v.partial(
  v.strictObject({
    file: name,
    dataset: name,
    raw: v.strictObject({
      shape: v.pipe(
        v.array(integerIn(1, 1e9)),
        v.minLength(1, 'must have an axis'),
        v.maxLength(3, 'must have at most 3 axes'),
      ),
      type: oneOf(RAW_TYPES),
      bigEndian: v.optional(flag),
      offset: v.optional(integerIn(0, Number.MAX_SAFE_INTEGER)),
    }),
    slice: index,
    stack: oneOf(STACKS),
    layout: oneOf(LAYOUTS),
    values: oneOf(VALUE_KINDS),
    flat: names,
    dark: names,
    rayWeights: name,
    angles,
    angleUnit: oneOf(ANGLE_UNITS),
    reverse: flag,
    geometry,
    beam: oneOf(SCAN_BEAMS),
    centre: v.union(
      [v.literal('auto'), numberIn(-LIMITS.bins, 2 * LIMITS.bins)],
      'must be a column number or "auto"',
    ),
    centreRow: numberIn(-LIMITS.rows, 2 * LIMITS.rows),
    roll: v.union(
      [v.literal('auto'), numberIn(-MOST_ROLL_DEG, MOST_ROLL_DEG)],
      `must be "auto" or an angle of at most ${MOST_ROLL_DEG} degrees either way`,
    ),
    size: integerIn(1, LIMITS.side),
    pixelSize: positive,
    wholeField: flag,
    binSize: positive,
    millimetres: flag,
    rowSize: positive,
    sourceOrigin: positive,
    sourceDetector: positive,
    removeRings: flag,
    zeroAir: flag,
    rows: span,
    columns: span,
    keepZingers: flag,
    keepBorders: flag,
    offset: finite,
    slab: flag,
    align: flag,
    binning: integerIn(1, 64),
    views: span,
    every: integerIn(1, LIMITS.views),
  }),
);

/** The options that change a scan's rays or pixels. */
export const GEOMETRIC_OPTIONS: readonly (keyof ScanOptions)[] = [
  'angles',
  'angleUnit',
  'reverse',
  'geometry',
  'beam',
  'centre',
  'centreRow',
  'roll',
  'size',
  'pixelSize',
  'wholeField',
  'binSize',
  'rowSize',
  'sourceOrigin',
  'sourceDetector',
  'columns',
  'binning',
  'views',
  'every',
];
