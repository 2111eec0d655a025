import { expect, test } from 'vitest';
import { fileSources } from '../../../src/live/fileSources.ts';

/** A file that counts its reads, and may have gone. */
function counted(name, size, gone = false) {
  const file = new File([new Uint8Array(size).map((_, i) => i)], name);
  file.reads = 0;
  file.slice = (...range) => {
    file.reads++;
    if (gone) throw new Error('gone');
    return File.prototype.slice.apply(file, range);
  };
  return file;
}

test('small files are read once, together, and a large one piece by piece', async () => {
  const files = [counted('a', 50), counted('b', 60), counted('large', 2 ** 20 + 1)];
  const [a, , large] = fileSources(files);
  expect(files.map(({ reads }) => reads)).toEqual([0, 0, 0]);
  for (const source of [a, large]) {
    expect([...(await source.read(3, 2)), ...(await source.read(9, 1))]).toEqual([3, 4, 9]);
  }
  expect(files.map(({ reads }) => reads)).toEqual([1, 1, 2]);
  await expect(a.read(49, 2)).rejects.toThrow('truncated');
});

test('a file that has gone is an error for its own reader alone', async () => {
  const [a, b] = fileSources([counted('a', 5), counted('b', 5, true)]);
  expect([...(await a.read(1, 1))]).toEqual([1]);
  await expect(b.read(0, 1)).rejects.toThrow('can no longer be read');
});
