/** The matrices of a 2-D projector and its backprojector, from O(n) calls for an image of side n. */
import { InputError } from '../errors.ts';
import { imageLength, sinogramLength, type Geometry } from '../geometry.ts';
import type { SparseMatrix } from '../operators/matrix.ts';
import { parseGeometry } from '../parseGeometry.ts';
import type { OperatorPair } from '../solvers/primalDual.ts';
import { integerIn, validate } from '../validate.ts';
import type { AnyGeometry } from '../volume/geometry.ts';
import { halvesOf, type BlackBox } from './blackBox.ts';
import { MAX_ENTRIES, TooLarge, Unreadable } from './entries.ts';
import { imageLines, viewLines } from './lines.ts';
import { readHalf, type Layout } from './readHalf.ts';

export interface ReadOptions {
  /** The most calls to make; 20·n + 2000 for up to 24 views, and 2000 more for each further 24. */
  calls?: number;
  /** Leaves the backprojector alone. */
  projectorOnly?: boolean;
  /** Called with the number of calls so far. */
  onProgress?: (calls: number) => void;
}

export interface PairReading {
  a?: SparseMatrix;
  /** It has R's shape, and its transpose is the backprojector. */
  v?: SparseMatrix;
  /** Why a matrix is missing, as a sentence. */
  problem?: string;
  calls: number;
}

export function callBudget({ width, height, anglesDeg }: Geometry): number {
  return 20 * Math.max(width, height) + Math.round(2000 * Math.max(1, anglesDeg.length / 24));
}

export function checkFitsGeometry(
  { rows, columns }: Pick<OperatorPair, 'rows' | 'columns'>,
  geometry: AnyGeometry,
  advice = '',
): void {
  const [rays, pixels] = [sinogramLength(geometry), imageLength(geometry)];
  if (rows === rays && columns === pixels) return;
  throw new InputError(
    `The geometry has ${rays} rays and ${pixels} pixels, but R is ${rows} × ${columns}.${advice}`,
  );
}

/** Only the geometry's sizes are used, so the pair may have any conventions, and any faults. */
export function readPair(
  pair: OperatorPair,
  geometry: Geometry,
  { calls: allowed, projectorOnly, onProgress }: ReadOptions = {},
): PairReading {
  const { width, height, bins, anglesDeg } = parseGeometry(geometry);
  checkFitsGeometry(pair, geometry);
  const budget = validate(
    integerIn(0, 2 ** 30),
    allowed ?? callBudget(geometry),
    'The number of calls',
  );
  const reading: PairReading = { calls: 0 };

  function read(half: BlackBox, layoutsOf: (box: BlackBox) => Layout[]) {
    const call: BlackBox['call'] = (input) => {
      onProgress?.(reading.calls);
      reading.calls++;
      return half.call(input);
    };
    const box = { ...half, call };
    try {
      // A pixel has about one entry in each view, or more.
      if (pair.columns * anglesDeg.length > MAX_ENTRIES) throw new TooLarge();
      return readHalf(box, layoutsOf(box), () => budget - reading.calls);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      reading.problem = `The ${half.name}’s matrix cannot be read: ${error.message}.`;
      return undefined;
    }
  }

  const { projector, backprojector } = halvesOf(pair);
  // A projector that takes its image transposed has rows as long as the geometry's height.
  reading.a = read(projector, (box) =>
    [...new Set([width, height])].map((side) => ({
      lineCount: width + height,
      lines: () => imageLines(box, side),
    })),
  );
  if (!reading.a || projectorOnly) return reading;
  const back = read(backprojector, (box) => [
    { lineCount: anglesDeg.length, lines: () => viewLines(box, bins) },
  ]);
  reading.v = back && { ...reading.a, row: back.column, column: back.row, value: back.value };
  return reading;
}
