/** What scipy.sparse.save_npz writes. */
import { quote } from '../../core/errors.ts';
import type { SparseMatrix } from '../../core/operators/matrix.ts';
import type { DataFile } from '../dataFile.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkMatrixSize } from './limits.ts';

type Values = Float32Array | Float64Array;

export async function readScipyNpz(file: DataFile): Promise<SparseMatrix> {
  const format: string | undefined = file.text.format;
  if (format === undefined) {
    throw new Refusal(
      'holds no sparse matrix: it has no “format” member. Save the matrix with scipy.sparse.save_npz.',
    );
  }
  if (!['csr', 'csc', 'coo'].includes(format)) {
    throw new Refusal(
      `holds a sparse matrix in the format ${quote(format)}; csr, csc and coo can be read. Save matrix.tocsr() instead.`,
    );
  }
  async function member(name: string): Promise<Values> {
    const dataset = file.datasets.find((candidate) => candidate.name === name);
    if (dataset?.shape.length === 1) return dataset.shape[0] ? dataset.read() : new Float64Array();
    throw new Refusal(
      [`has no member “${name}” that is a list of real numbers.`, ...file.warnings].join(' '),
    );
  }

  const shape = await member('shape');
  if (shape.length !== 2) throw new Refusal(`holds an array with ${shape.length} axes, not 2.`);
  const [rows, columns] = shape;
  const value = Float64Array.from(await member('data'));
  checkMatrixSize(rows, columns, value.length);
  const bad = value.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0)
    throw new Refusal(`has the value ${value[bad]} at data[${bad}]; all must be finite.`);

  const listed = async (name: string, size: number) =>
    checkIndices(name, await member(name), value.length, size);
  const packed = async (size: number) => unpack(await member('indptr'), value.length, size);
  const [row, column] =
    format === 'coo'
      ? [await listed('row', rows), await listed('col', columns)]
      : format === 'csr'
        ? [await packed(rows), await listed('indices', columns)]
        : [await listed('indices', rows), await packed(columns)];
  return { rows, columns, row, column, value };
}

function checkIndices(name: string, indices: Values, count: number, size: number): Int32Array {
  if (indices.length !== count) {
    throw damaged(`“${name}” has ${indices.length} values but “data” has ${count}`);
  }
  const bad = indices.findIndex((index) => !Number.isInteger(index) || index < 0 || index >= size);
  if (bad >= 0) throw damaged(`${name}[${bad}] is ${indices[bad]}, outside 0 to ${size - 1}`);
  return Int32Array.from(indices);
}

/** For each entry, the row or column whose span in `starts` holds it. */
function unpack(starts: Values, count: number, size: number): Int32Array {
  const rising = starts.every(
    (start, i) => Number.isInteger(start) && start >= (starts[i - 1] ?? 0),
  );
  if (starts.length !== size + 1 || starts[0] !== 0 || starts[size] !== count || !rising) {
    throw damaged(`“indptr” must rise from 0 to ${count} in ${size + 1} values`);
  }
  const owners = new Int32Array(count);
  for (let i = 0; i < size; i++) owners.fill(i, starts[i], starts[i + 1]);
  return owners;
}
