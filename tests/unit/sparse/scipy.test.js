import { zipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { pythonWith } from '../../support/python.js';
import { parse, toRows } from './support.js';

function npy(value) {
  const [type, shape, data] =
    typeof value === 'string'
      ? [`|S${value.length}`, '', Buffer.from(value)]
      : ['<f8', `${value.length},`, Buffer.from(Float64Array.from(value).buffer)];
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([start, data]);
}

const csr = {
  format: 'csr',
  shape: [2, 3],
  data: [5, 6, 7],
  indices: [0, 2, 1],
  indptr: [0, 2, 3],
};
function npz(changes) {
  const members = Object.entries({ ...csr, ...changes }).filter(([, value]) => value);
  return zipSync(Object.fromEntries(members.map(([name, value]) => [`${name}.npy`, npy(value)])));
}

test.each([
  {},
  { format: 'csc', data: [5, 7, 6], indices: [0, 1, 0], indptr: [0, 1, 2, 3] },
  { format: 'coo', row: [0, 0, 1], col: [0, 2, 1] },
])('reads the layout %o', async (changes) => {
  expect(toRows(await parse(npz(changes))).join(' / ')).toBe('5,0,6 / 0,7,0');
});

test.each([
  [{ format: 'bsr' }, /"bsr".*tocsr/],
  [{ format: undefined }, /no sparse matrix/],
  [{ indptr: undefined }, /no member “indptr”/],
  [{ shape: [6] }, /1 axes/],
  [{ shape: [1e12, 3] }, /1000000000000 × 3/],
  [{ data: [5, NaN, 7] }, /NaN at data\[1\]/],
  [{ indices: [0, 3, 1] }, /indices\[1\] is 3, outside 0 to 2/],
  [{ indices: [0, 1] }, /2 values but “data” has 3/],
  [{ indptr: [0, 4, 3] }, /must rise/],
])('refuses %o', async (changes, message) => {
  await expect(parse(npz(changes))).rejects.toThrow(message);
});

const python = pythonWith('scipy');
test.skipIf(!python)('reads what SciPy writes', { timeout: 30000 }, async () => {
  const script = `import io, json, numpy as np, scipy.io, scipy.sparse as sp
def saved(write, *arguments, **options):
    out = io.BytesIO()
    write(out, *arguments, **options)
    return out.getvalue().hex()
r = np.random.default_rng(1).integers(-2, 3, (5, 5))
cases = []
for m in [r[:3] / 4, r, r + r.T, (r - r.T) / 2, r.astype('f4'), r > 0, r * 0.0]:
    files = [saved(sp.save_npz, sp.coo_matrix(m).asformat(f), compressed=f != 'csc')
             for f in ['csr', 'csc', 'coo']]
    if m.dtype != bool:
        files += [saved(scipy.io.mmwrite, m), saved(scipy.io.mmwrite, sp.coo_matrix(m))]
    cases.append([(m + 0.0).tolist(), files])
refused = [saved(sp.save_npz, m) for m in [sp.dia_matrix(r), sp.csr_matrix(r * 1j)]]
print(json.dumps([cases, refused]))`;
  const [cases, [dia, complex]] = JSON.parse(execFileSync(python, ['-c', script]));
  const read = (hex) => parse(Buffer.from(hex, 'hex'));
  for (const [expected, files] of cases) {
    for (const file of files) expect(toRows(await read(file))).toEqual(expected);
  }
  await expect(read(dia)).rejects.toThrow(/"dia"/);
  await expect(read(complex)).rejects.toThrow(/complex/);
});
