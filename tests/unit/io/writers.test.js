import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeCsv } from '../../../src/io/csvWriter.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { encodePng, readPngText } from '../../../src/io/pngWriter.ts';
import { encodeFloatTiff } from '../../../src/io/tiffWriter.ts';
import { openBytes, readAll, scratchFolder } from '../../support/files.js';
import { pythonWith } from '../../support/python.js';

const python = pythonWith('numpy', 'tifffile', 'PIL');
const folder = scratchFolder();
const floats = Float32Array.of(9, 0.002, -0, NaN, -Infinity, 1e-42, 3e38).subarray(1);
const hex = (values) =>
  Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('hex');

test.skipIf(!python)('NumPy, tifffile and Pillow read the files back bit for bit', () => {
  const levels = Uint16Array.of(0, 1, 255, 256, 40000, 65535);
  writeFileSync(join(folder, 'a.npy'), encodeNpy(floats, [2, 3]));
  writeFileSync(join(folder, 'a.tif'), encodeFloatTiff(floats, 3, 2, 'λ = 1.2'));
  writeFileSync(
    join(folder, 'a.png'),
    encodePng({ width: 3, height: 2, channels: 1, data: levels }, { note: 'λ😀' }),
  );
  const script = `
import json, numpy, tifffile, PIL.Image
tiff, png = tifffile.TiffFile('a.tif'), PIL.Image.open('a.png')
arrays = [numpy.load('a.npy'), tiff.asarray(), numpy.asarray(png).astype('u2')]
print(json.dumps([[a.dtype.name, a.shape, a.tobytes().hex()] for a in arrays] + [tiff.pages[0].description, png.text]))`;
  expect(JSON.parse(execFileSync(python, ['-c', script], { cwd: folder }))).toEqual([
    ['float32', [2, 3], hex(floats)],
    ['float32', [2, 3], hex(floats)],
    ['uint16', [2, 3], hex(levels)],
    'λ = 1.2',
    { note: 'λ😀' },
  ]);
});

test.each([[[6]], [[2, 3]], [[1, 2, 3]]])('NPY of shape %j reads back', async (shape) => {
  expect(await readAll(openBytes(encodeNpy(floats, shape)))).toEqual({
    array: { shape, values: [...floats] },
  });
});

test.each([undefined, 'abc', 'abcd', 'λ = 1.2'])(
  'TIFF described as %j reads back',
  async (note) => {
    const file = await openBytes(encodeFloatTiff(floats, 3, 2, note));
    expect(file.text.description).toBe(note);
    expect(await readAll(file)).toEqual({ image: { shape: [2, 3], values: [...floats] } });
  },
);

test('PNG keeps any pixels and any text', () => {
  const side = fc.integer({ min: 1, max: 9 });
  const kinds = [fc.constantFrom(1, 3, 4), fc.constantFrom(Uint8Array, Uint16Array)];
  const property = fc.asyncProperty(
    side,
    side,
    ...kinds,
    fc.string({ unit: 'binary' }),
    async (width, height, channels, Type, note) => {
      const data = Type.from({ length: width * height * channels }, (_, i) => i * 7919);
      const bytes = encodePng({ width, height, channels, data }, { note });
      expect(readPngText(bytes)).toEqual({ note });
      expect((await readAll(openBytes(bytes))).image.values).toEqual([...data]);
    },
  );
  return fc.assert(property, { seed: 5 });
});

test('a shape that does not fit the values is a fault of the caller', () => {
  expect(() => encodeNpy(floats, [2, 2])).toThrow(RangeError);
  expect(() => encodeFloatTiff(floats, 2, 2)).toThrow(RangeError);
});

test('CSV quotes text, keeps numbers and defuses formulas', () => {
  const rows = [
    [-0.1, undefined, 1e-21],
    ['=1+1', ' @x', 'a;=b'],
  ];
  expect(encodeCsv(['a,b', 'say "c"', 'λ'], rows)).toBe(
    `"a,b","say ""c""",λ\n-0.1,,1e-21\n'=1+1,' @x,"a;=b"\n`,
  );
});
