import { sinogramLength, type Geometry } from '../../core/geometry.ts';
import type { SparseMatrix } from '../../core/operators/matrix.ts';
import type { Named } from './fitMatrices.ts';

const FORWARD = /^[ar](?![a-z])|forw|fwd|(?<![a-z])fp(?![a-z])/i;
const BACK = /^[vb]t?(?![a-z])|back|adj|transp|(?<![a-z])bp(?![a-z])/i;

/** Which of two matrices is likelier to be R, with the reason, for the user to confirm. */
export function guessForward(pair: Named<SparseMatrix>[], geometry?: Geometry) {
  const clues: [reason: string, score: (matrix: Named<SparseMatrix>) => number][] = [
    ['going by the names', ({ name }) => Number(FORWARD.test(name)) - 2 * Number(BACK.test(name))],
    [
      'since it has a row for each ray',
      ({ content }) => Number(geometry !== undefined && content.rows === sinogramLength(geometry)),
    ],
  ];
  for (const [reason, score] of clues) {
    const [first, second] = pair.map(score);
    if (first !== second) return { index: first > second ? 0 : 1, reason };
  }
  return { index: 0, reason: 'only because it came first' };
}
