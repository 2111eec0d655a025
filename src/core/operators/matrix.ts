import { checkLength, type LinearOperator } from './operator.ts';

/** A matrix as a list of entries, counted from 0. Entries at the same place add up. */
export interface SparseMatrix {
  rows: number;
  columns: number;
  row: Int32Array;
  column: Int32Array;
  value: Float64Array;
}

/** A matrix stored row by row. */
export function denseOperator(
  rows: number,
  columns: number,
  values: ArrayLike<number>,
): LinearOperator {
  checkLength(`A ${rows} × ${columns} matrix`, values, rows * columns);
  const entries = values instanceof Float64Array ? values : Float64Array.from(values);
  const sums = new Float64Array(columns);
  return {
    rows,
    columns,
    forward(x, out) {
      for (let i = 0; i < rows; i++) {
        let sum = 0;
        for (let j = 0, at = i * columns; j < columns; j++) sum += entries[at + j] * x[j];
        out[i] = sum;
      }
    },
    adjoint(y, out) {
      sums.fill(0);
      for (let i = 0; i < rows; i++) {
        const factor = y[i];
        for (let j = 0, at = i * columns; j < columns; j++) sums[j] += entries[at + j] * factor;
      }
      out.set(sums);
    },
  };
}

export function sparseOperator({
  rows,
  columns,
  row,
  column,
  value,
}: SparseMatrix): LinearOperator {
  const product = (to: Int32Array, from: Int32Array, length: number): LinearOperator['forward'] => {
    const sums = new Float64Array(length);
    return (x, out) => {
      sums.fill(0);
      for (let k = 0; k < value.length; k++) sums[to[k]] += value[k] * x[from[k]];
      out.set(sums);
    };
  };
  return {
    rows,
    columns,
    forward: product(row, column, rows),
    adjoint: product(column, row, columns),
  };
}
