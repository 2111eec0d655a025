import type { AngleUnit, Layout, ScanBeam, Stack, ValueKind } from './options.ts';

/** Set in the options, stated by a file, worked out from the data, or a default with no evidence. */
export type Origin = 'given' | 'file' | 'inferred' | 'assumed';

export interface Finding<T> {
  value: T;
  origin: Origin;
  /** One plain sentence. It may quote names from files. */
  reason: string;
}

export interface Length extends Finding<number> {
  /** The file has the number with no unit, so that its size in mm is a guess. */
  unitless?: true;
}

/** What was settled on the way to a scan, under the name of the option that would change it. */
export interface Findings {
  file: Finding<string>;
  dataset: Finding<string>;
  slice: Finding<number>;
  /** For a 3-D array only. */
  stack?: Finding<Stack>;
  layout: Finding<Layout>;
  /** All the views of the file, before any subset or reversal. */
  angles: Finding<{ count: number; minDeg: number; maxDeg: number }>;
  angleUnit: Finding<AngleUnit>;
  /** Only where the data has settled it. */
  reverse?: Finding<boolean>;
  values: Finding<ValueKind>;
  beam: Finding<ScanBeam>;
  sourceOrigin?: Finding<number>;
  sourceDetector?: Finding<number>;
  /** Like the centre, in the file's own unbinned columns. */
  binSize: Length & {
    /** Of all the scan's lengths. Absent unless the files or the user state it. */
    unit?: 'mm';
  };
  centre: Finding<number>;
  /** Of a cone or a volume, in the file's own unbinned rows. */
  rowSize?: Finding<number>;
  centreRow?: Finding<number>;
  /** In degrees. It is searched for only in a volume. */
  roll?: Finding<number>;
  size: Finding<number>;
  pixelSize: Finding<number>;
}

export function finding<T>(value: T, origin: Origin, reason: string): Finding<T> {
  return { value, origin, reason };
}

export function given<T>(value: T): Finding<T> {
  return finding(value, 'given', 'It was given.');
}

/** A number as a sentence shows it. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(5)));
}

/** "1 value", "3 values". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few names, and how many more there are. */
export function listed(names: readonly string[], shown = 4): string {
  const head = names.slice(0, shown).map((name) => `“${name.slice(0, 120)}”`);
  return head.join(', ') + (names.length > shown ? ` and ${names.length - shown} more` : '');
}
