/** What the three generations of MAT file share, so that they name and shape a variable alike. */
import { passOver, type Contents } from '../dataset.ts';

/** MATLAB's own notation, with its 1-based linear indices. */
export const cellName = (parent: string, index: number) => `${parent}{${index + 1}}`;
export const fieldName = (parent: string, field: string, index: number, count: number) =>
  count === 1 ? `${parent}.${field}` : `${parent}(${index + 1}).${field}`;

const REASONS = {
  sparse: 'is a sparse matrix, which cannot be read. Save full(A) instead.',
  complex: 'holds complex numbers, which cannot be used. Save the real part or the magnitude.',
  object: 'is a MATLAB object (such as a string, table or function), and was passed over.',
};

export function passOverVariable(contents: Contents, name: string, kind: keyof typeof REASONS) {
  passOver(contents, name, REASONS[kind]);
}

/** A column-major char array of UTF-16 codes, as one line a row. */
export function charsToText(codes: ArrayLike<number>, rows: number): string {
  const lines = Array.from({ length: Math.min(rows, codes.length) }, () => '');
  for (let i = 0; i < codes.length && rows > 0; i++)
    lines[i % rows] += String.fromCharCode(codes[i]);
  return lines.map((line) => (rows > 1 ? line.trimEnd() : line)).join('\n');
}
