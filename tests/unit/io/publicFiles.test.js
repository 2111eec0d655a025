import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { extent } from '../../../src/core/vector.ts';
import { openPath, readAll } from '../../support/files.js';
import { hasShared, sharedPath } from '../../support/shared.js';

const open = (path) => openPath(sharedPath(`data/${path}`));
const REFUSALS = { '693_J2KR.dcm': /JPEG 2000/, 'testsparse_7.4_GLNX86.mat': /sparse matrix/ };

/** The rows of the table of expected values that comes with the files. */
const listed = () => [
  ...readFileSync(sharedPath('data/README.md'), 'utf8').matchAll(
    /^\| (formats\/\S+) \|.* (\w+) \(([\d, ]+)\), min (\S+), max (\S+), sum (\S+)/gm,
  ),
];

describe.skipIf(!hasShared)('public files', () => {
  test('each format file gives its listed values, or names its variant', async () => {
    expect(listed().length).toBeGreaterThan(25);
    for (const [line, path, dtype, lengths, ...figures] of listed()) {
      const refusal = REFUSALS[path.split('/').at(-1)];
      if (refusal) {
        await expect(open(path)).rejects.toThrow(refusal);
        continue;
      }
      const file = await open(path);
      const [dataset] = file.datasets;
      const paged = line.includes('2 page(s)');
      const shape = lengths.split(',').map(Number);
      if (line.includes('HDF5 order')) shape.reverse();
      expect(dataset, path).toMatchObject({ dtype, shape: paged ? [2, ...shape] : shape });
      const values = await dataset.read(paged ? [[0, 1]] : []);
      const found = [...extent(values), values.reduce((sum, value) => sum + value)];
      // Extremes are listed to 6 digits, and sums to 10.
      const rounded = found.map((value, i) => Number(value.toPrecision(i < 2 ? 6 : 10)));
      expect(rounded, path).toEqual(figures.map(Number));
      file.close();
    }
  });

  test('the float TIFF with predictor 3 is the same picture as its 8-bit twin', async () => {
    const floats = await readAll(open('formats/tiff/shapes_lzw_predictor3.tif'));
    const bytes = await readAll(open('formats/tiff/shapes_lzw_tiled.tif'));
    expect(floats.image.values.map((value) => Math.round(255 * value))).toEqual(bytes.image.values);
  });

  test('a nested struct has dotted names', async () => {
    const { datasets, text } = await open('formats/mat/teststructnest_7.4_GLNX86.mat');
    expect(datasets.map(({ name }) => name)).toEqual(['teststructnest.one']);
    expect(text).toEqual({ 'teststructnest.two.three': 'number 3' });
  });

  test('every scan opens with no warning', async () => {
    for (const scan of ['tooth', 'neutron-360', 'htc2022', 'projection-stack']) {
      for (const name of readdirSync(sharedPath(`data/${scan}`), { recursive: true })) {
        if (!name.includes('.') || name.startsWith('LICEN')) continue;
        const file = await open(`${scan}/${name}`);
        expect(file.warnings, name).toEqual([]);
        for (const { read } of file.datasets)
          expect(extent(await read()).every(Number.isFinite), name).toBe(true);
        file.close();
      }
    }
  });
});
