import { expect, test } from 'vitest';
import { openImageData } from '../../../src/io/open.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { parse, toRows } from '../sparse/support.js';

const matrix = '\x1b[1;32m%%MatrixMarket\x1b[0m matrix coordinate real general\n1 2 1\n1 2 5\n';

test('a matrix that was captured from a terminal is read, and is no scan', async () => {
  expect(toRows(await parse(matrix))).toEqual([[0, 5]]);
  await expect(openImageData(bytesSource('m', Buffer.from(matrix)))).rejects.toThrow(
    /projector’s matrix/,
  );
});
