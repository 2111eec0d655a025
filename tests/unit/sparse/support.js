import { bytesSource } from '../../../src/io/source.ts';
import { readMatrix } from '../../../src/io/sparse/readMatrix.ts';

export const parse = (content) => readMatrix(bytesSource('m', Buffer.from(content)));

export function toRows({ rows, columns, row, column, value }) {
  const dense = Array.from({ length: rows }, () => Array.from({ length: columns }, () => 0));
  value.forEach((entry, k) => (dense[row[k]][column[k]] += entry));
  return dense;
}

export const market = (kind, ...lines) => `%%MatrixMarket matrix ${kind}\n${lines.join('\n')}\n`;
