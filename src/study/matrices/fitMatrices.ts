/** Two matrices as files hold them, made to fit a geometry. */
import { InputError, quote } from '../../core/errors.ts';
import { imageLength, sinogramLength, type Geometry } from '../../core/geometry.ts';
import { shapeOf } from '../../core/operators/combine.ts';
import { sparseOperator, type SparseMatrix } from '../../core/operators/matrix.ts';
import { roughMismatch } from '../../core/theory/mismatch.ts';
import type { MatrixPair } from '../../reconstruction/preparedScan.ts';
import { sortedViews } from '../../scan/prepare/plane.ts';
import { departureWarnings } from './departure.ts';

export interface Named<T> {
  name: string;
  content: T;
}

export interface FittedMatrices {
  /** Like every scan's, its views are in order of angle, and so are the matrices' rows. */
  geometry: Geometry;
  matrices: MatrixPair;
  /** Whether each file, R's and then V's, holds the transpose. */
  turned: [boolean, boolean];
  warnings: string[];
}

/** `transposed` says that a square `back` holds V*. */
export function fitMatrices(
  forward: Named<SparseMatrix>,
  back: Named<SparseMatrix>,
  grid: Named<Geometry>,
  transposed?: boolean,
): FittedMatrices {
  const square = forward.content.rows === forward.content.columns;
  const turned: [boolean, boolean] = [isTurned(forward, grid), isTurned(back, grid)];
  const warnings: string[] = [];
  if (square) {
    const projector = sparseOperator(forward.content);
    const [plain, other] = [back.content, transpose(back.content)].map((v) =>
      roughMismatch(projector, sparseOperator(v)),
    );
    turned[1] = transposed ?? other < plain;
    const taken = `${quote(back.name)} is square, and is taken for ${turned[1] ? 'V*' : 'V'}`;
    if (transposed === undefined) warnings.push(`${taken}, since that is nearer to R.`);
    else if (transposed ? plain < other / 2 : other < plain / 2)
      warnings.push(`${taken}, but it is much nearer to R the other way round.`);
  }

  const { anglesDeg, bins } = grid.content;
  const order = sortedViews(anglesDeg);
  const geometry = { ...grid.content, anglesDeg: order.map((view) => anglesDeg[view]) };
  const [a, v] = [forward, back].map(({ content }, i) =>
    withViewsIn(order, bins, turned[i] ? transpose(content) : content),
  );
  warnings.push(...departureWarnings(sparseOperator(a), geometry, forward.name));
  return { geometry, matrices: { a, v }, turned, warnings };
}

/** Whether the matrix is pixels × rays. It throws unless the shape fits one way or the other. */
export function isTurned({ name, content: matrix }: Named<SparseMatrix>, grid: Named<Geometry>) {
  const { width, height, bins, anglesDeg } = grid.content;
  const [rays, pixels] = [sinogramLength(grid.content), imageLength(grid.content)];
  if (matrix.rows === rays && matrix.columns === pixels) return false;
  if (matrix.rows === pixels && matrix.columns === rays) return true;
  throw new InputError(
    `${quote(name)} is ${shapeOf(matrix)}, but ${quote(grid.name)} needs ${rays} × ${pixels} or its transpose: ${anglesDeg.length} views of ${bins} bins, and ${width} × ${height} pixels.`,
  );
}

function transpose({ rows, columns, row, column, value }: SparseMatrix): SparseMatrix {
  return { rows: columns, columns: rows, row: column, column: row, value };
}

/** Moves the rows of the view `order[i]` to the i-th place. */
function withViewsIn(order: number[], bins: number, matrix: SparseMatrix): SparseMatrix {
  if (order.every((view, place) => view === place)) return matrix;
  const shifts = new Int32Array(order.length);
  order.forEach((view, place) => (shifts[view] = (place - view) * bins));
  return { ...matrix, row: matrix.row.map((ray) => ray + shifts[Math.floor(ray / bins)]) };
}
