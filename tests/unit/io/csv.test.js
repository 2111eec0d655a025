import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { decodeText } from '../../../src/io/text.ts';
import { openBytes, readAll } from '../../support/files.js';

const tableOf = async (text) => (await readAll(openBytes(text))).table;
const CLEAN = '0.5,-1.25,3\n4,1500.5,6e-3\n';
const TABLE = { shape: [2, 3], values: [0.5, -1.25, 3, 4, 1500.5, 0.006] };
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each(
  Object.entries({
    clean: CLEAN,
    'byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': utf16(`\ufeff${CLEAN}`),
    'UTF-16, big-endian and unmarked': utf16(CLEAN).swap16(),
    'Windows-1252': Buffer.from(`Größe in µm\n${CLEAN}`, 'latin1'),
    'old line ends and blank lines': '\r0.5,-1.25,3\r\r,,\r4,1500.5,6e-3',
    'semicolons and decimal commas': '0,5;-1,25;3\r\n4;1.500,5;6E-03\r\n',
    'tabs and decimal commas': '0,5\t-1,25\t3\n4\t1\u00a0500,5\t0,006\n',
    'spaces and decimal commas': '0,5 -1,25 3\n4 1500,5 0,006\n',
    'aligned Fortran output': '  .5   -1.25D+00  +3.\n  4\t1500.5      6.0d-3\n',
    'quoted cells': '"0,5","-1,25","3"\n"4","1500,5","0,006"\n',
    'thousands separators': '0.5, −1.25, 3\n4,"1,500.5",0.006\n',
    comments: '# scan 3\n% 2 3\n0.5,-1.25,3 # first\n4,1500.5,6e-3\n# end\n',
    'title and header': `Scan 5; 2024-01-02, tooth\n\nbin 0,bin 1,bin 2\n${CLEAN}`,
    'padded title': `Scan,,\n${CLEAN}`,
    'declared separator': 'sep=|\n0.5|-1.25|3\n4|1500.5|6e-3\n',
    'pandas with its index': ',0,1,2\n0,0.5,-1.25,3\n1,4,1500.5,6e-3\n',
    'pandas without it': `0,1,2\n${CLEAN}`,
    'R with row numbers': '"V1" "V2" "V3"\n"1" 0.5 -1.25 3\n"2" 4 1500.5 6e-3\n',
    'labels and notes': 'name,a,b,c,note\nfirst,0.5,-1.25,3,ok\nsecond,4,1500.5,6e-3,redo\n',
    'empty margins': ';;;;\n;0.5;-1.25;3;\n;4;1500.5;6e-3;\n',
    'a pasted list': '[[0.5, -1.25, 3],\n [4, 1500.5, 6e-3]]\n',
    'full-width digits': '０．５,-1.25,３\n4,1500.5,6e-3\n',
  }),
)('a table with %s', async (_, text) => expect(await tableOf(text)).toEqual(TABLE));

test.each([
  '0\n22.5\n45\n',
  '0, 22.5, 45',
  '0 22.5 45\n',
  '0\n22,5\n45\n',
  '0,00\n22,50\n45,00\n',
  'Winkel\n0,0\n22,5\n45,0\n',
  'Angle (deg)\n0°\n22.5°\n45°\n',
  ',0\n0,0.0\n1,22.5\n2,45.0\n',
  '0\n0.0\n22.5\n45.0\n',
  'view,angle\n1,0\n2,22.5\n3,45\n',
  '0 deg\n22.5 deg\n45 deg\n',
])('the list %j', async (text) => {
  expect(await tableOf(text)).toEqual({ shape: [3], values: [0, 22.5, 45] });
});

test('missing and infinite values keep their place', async () => {
  const file = await openBytes('#N/A,1,nan\n,-Inf,NA\n2,Infinity,\n');
  expect([...(await file.datasets[0].read())]).toEqual([
    NaN,
    1,
    NaN,
    NaN,
    -Infinity,
    NaN,
    2,
    Infinity,
    NaN,
  ]);
  expect(file.warnings).toEqual(['2 empty cells are read as NaN.']);
});

test('a first column of angles becomes a list of its own, and the header is kept', async () => {
  const text = '# tooth\nangle,0,1,2\n0,0.5,-1.25,3\n90,4,1500.5,6e-3\n';
  expect(await readAll(openBytes(text))).toEqual({
    table: TABLE,
    angles: { shape: [2], values: [0, 90] },
  });
  const { datasets, warnings } = await openBytes(text);
  expect(datasets[0].attributes.header).toBe('tooth\nangle,0,1,2');
  expect(warnings[0]).toBe('Line 2 is taken as the header, not as data.');
});

test.each([
  ['12,5\n13,5\n', /"12,5" on line 1, which may be one number .* or two/],
  ['1,234;2,345\n', /"1,234" on line 1, where the comma may mark decimals or thousands/],
  ['0,5;1\n2.5;3\n', /"2.5" on line 2, whose decimal mark differs/],
  ['1.5,2,3\n4,5\n', /"4,5" on line 2, a row of 2 where line 1 has 3/],
  ['1.5,2\n4,5,6\n', /line 2, a row of 3 where line 1 has 2/],
  ['1.5,2,3\n\n4,five,6\n', /"five" on line 3, which is not a number/],
  ['1.5,2x,3\n4,5,6\n', /"2x" on line 1/],
  ['ca. 1.5,2,3,7\n4,5,6,7\n', /"ca. 1.5" on line 1/],
  ['Sinogram of scan 5\n1.5 2x\n3 4\n', /"2x" on line 2/],
  ['1O.5\n20\n30\n', /"1O.5" on line 1/],
  ['1.5,2,3\n4,5,6\nTotal,7,9\n', /"Total" on line 3/],
  ['only,words\n', /no line of numbers/],
  ['# only a comment\n', /no numbers/],
])('%j is refused', (text, message) => expect(openBytes(text)).rejects.toThrow(message));

test('any table survives any dialect', () => {
  const value = fc.double({ noNaN: true }).map((x) => x + 0);
  const rows = fc.integer({ min: 2, max: 5 }).chain((width) =>
    fc.array(fc.array(value, { minLength: width, maxLength: width }), {
      minLength: 2,
      maxLength: 5,
    }),
  );
  const dialect = fc.constantFrom(',.', ';.', ';,', '\t.', '\t,', ' .', ' ,');
  const property = fc.asyncProperty(rows, dialect, async (table, [delimiter, mark]) => {
    const spell = (x) => x.toExponential(16).replace('.', mark);
    const text = table.map((row) => row.map(spell).join(delimiter)).join('\n');
    expect(await tableOf(text)).toEqual({
      shape: [table.length, table[0].length],
      values: table.flat(),
    });
  });
  return fc.assert(property, { seed: 5, numRuns: 500 });
});

test('any text gives a full table or an InputError from a check of the reader', () => {
  const unit = fc.constantFrom(...'0123456789,,;;..\t  \n\n\n"\'#e-a[]|°\u00a0', 'nan', '""');
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 40, size: 'max' }), (text) =>
    tableOf(text).then(
      ({ shape, values }) => {
        expect(values.length).toBe(shape.reduce((a, b) => a * b));
      },
      (error) => {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).not.toContain('damaged');
      },
    ),
  );
  return fc.assert(property, { seed: 5, numRuns: 5000 });
});

test('text is decoded from each encoding', () => {
  expect(decodeText(Buffer.from('\ufeffλ😀'))).toBe('λ😀');
  expect(decodeText(utf16('\ufeffλ😀').swap16())).toBe('λ😀');
  expect(decodeText(new Uint8Array(Uint32Array.of(0xfeff, 0x1f600).buffer))).toBe('😀');
  expect(decodeText(Uint8Array.of(0x80, 0x96, 0xb0))).toBe('€–°');
});
