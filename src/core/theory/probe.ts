/**
 * ‖A − V‖ when only A and V* can be applied. Neither (A − V)x nor its transpose is then at hand,
 * only the numbers ⟨y, (A − V)x⟩ = ⟨y, Ax⟩ − ⟨V*y, x⟩. Whatever they show is a lower bound.
 */
import * as v from 'valibot';
import { InputError } from '../errors.ts';
import { transposed } from '../operators/combine.ts';
import { sparseOperator } from '../operators/matrix.ts';
import type { LinearOperator } from '../operators/operator.ts';
import type { OperatorPair } from '../solvers/primalDual.ts';
import { integerIn, validate } from '../validate.ts';
import { norm } from '../vector.ts';
import { pairNorms, type PairNorms } from './mismatch.ts';
import { searchSubspaces } from './subspaceSearch.ts';

export interface ProbeOptions {
  /**
   * How often the callbacks may be called, together. With rows + columns calls the bound is
   * tight. Default: that many up to 20,000, otherwise 600.
   */
  calls?: number;
  seed?: number;
  onProgress?: (fraction: number) => void;
}

export interface ProbedNorms extends PairNorms {
  lowerBound: true;
  /** Every entry of both operators was seen, so the bounds are tight if the callbacks are linear. */
  exhaustive: boolean;
}

/** Of one operator, at 16 bytes each. */
const MAX_ENTRIES = 2 ** 24;
const SEARCH_CALLS = 600;
const shape = v.object({ rows: integerIn(1, 2 ** 28), columns: integerIn(1, 2 ** 28) });

export function probeNorms(pair: OperatorPair, options: ProbeOptions = {}): ProbedNorms {
  const { rows, columns } = validate(shape, pair, 'The operator pair');
  const all = rows + columns;
  const { calls = all <= 20000 ? all : SEARCH_CALLS, seed = 1, onProgress } = options;
  validate(integerIn(2, 2 ** 30), calls, 'The number of calls');
  let made = 0;
  let planned = Math.min(calls, all);
  const watched =
    (name: 'forward' | 'backproject'): OperatorPair['forward'] =>
    (input, out) => {
      // Catches a callback that returns its result, or fills only a part of `out`.
      out.fill(NaN);
      pair[name](input, out);
      if (!Number.isFinite(norm(out))) {
        throw new InputError(
          `The callback “${name}” must overwrite all ${out.length} values of its second argument with finite numbers.`,
        );
      }
      made++;
      onProgress?.(made / planned);
    };
  const [forward, backproject] = [watched('forward'), watched('backproject')];

  if (calls >= all) {
    const a = tabulate(rows, columns, forward);
    const back = a && tabulate(columns, rows, backproject);
    if (a && back) {
      return { ...pairNorms(a, transposed(back), { seed }), lowerBound: true, exhaustive: true };
    }
    planned = Math.min(calls, made + SEARCH_CALLS);
  }
  const found = searchSubspaces({ rows, columns, forward, backproject }, planned - made, seed);
  return { ...found, lowerBound: true, exhaustive: false };
}

/** The matrix of a map, from its unit vectors; undefined once it is too large to keep. */
function tabulate(
  rows: number,
  columns: number,
  apply: OperatorPair['forward'],
): LinearOperator | undefined {
  const [unit, image] = [new Float64Array(columns), new Float64Array(rows)];
  const found: { row: Int32Array; value: Float64Array }[] = [];
  let count = 0;
  for (let j = 0; j < columns; j++) {
    unit[j] = 1;
    apply(unit, image);
    unit.fill(0);
    const places: number[] = [];
    for (let i = 0; i < rows; i++) if (image[i] !== 0) places.push(i);
    count += places.length;
    if (count > MAX_ENTRIES) return undefined;
    found.push({ row: Int32Array.from(places), value: Float64Array.from(places, (i) => image[i]) });
  }
  const [row, column] = [new Int32Array(count), new Int32Array(count)];
  const value = new Float64Array(count);
  let at = 0;
  found.forEach((part, j) => {
    row.set(part.row, at);
    value.set(part.value, at);
    column.fill(j, at, (at += part.row.length));
  });
  return sparseOperator({ rows, columns, row, column, value });
}
