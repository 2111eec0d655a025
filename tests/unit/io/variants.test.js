import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { openPath, scratchFolder } from '../../support/files.js';
import { pythonWith } from '../../support/python.js';

const folder = scratchFolder();

function writeCases(python, kinds) {
  const script = fileURLToPath(new URL('python/write.py', import.meta.url));
  execFileSync(python, ['-B', script, folder, ...kinds.map((kind) => `${kind}_files`)]);
  return Object.entries(JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8')));
}

/** The plain reference for reading a part: keeps the values whose every index is in its span. */
function crop(values, shape, spans) {
  return values.filter((_, index) => {
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      const at = index % shape[axis];
      if (at < spans[axis][0] || at >= spans[axis][1]) return false;
      index = Math.floor(index / shape[axis]);
    }
    return true;
  });
}

function expectWithin(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const worst = expected.reduce((most, value, i) => Math.max(most, Math.abs(value - actual[i])), 0);
  expect(worst).toBeLessThanOrEqual(tolerance);
}

async function check(name, expected) {
  const opening = openPath(join(folder, name));
  if (expected.refusal)
    return expect(opening).rejects.toThrow(new RegExp(`^"${name}" .*${expected.refusal}`));
  const {
    datasets,
    text = {},
    attributes = {},
    warnings = [],
    unreadable = {},
    tolerance = 0,
  } = expected;
  const file = await opening;
  const found = Object.fromEntries(file.datasets.map((dataset) => [dataset.name, dataset]));
  expect(Object.keys(found).sort()).toEqual(Object.keys({ ...datasets, ...unreadable }).sort());
  expect(file.text).toMatchObject(text);
  expect(file.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
  for (const [path, { shape, values }] of Object.entries(datasets)) {
    expect(found[path]).toMatchObject({ shape, attributes: attributes[path] ?? {} });
    expectWithin(await found[path].read(), values, tolerance);
    const spans = shape.map((length) => [Math.floor(length / 3), Math.ceil(length * 0.9)]);
    expectWithin(await found[path].read(spans), crop(values, shape, spans), tolerance);
  }
  for (const [path, pattern] of Object.entries(unreadable)) {
    await expect(found[path].read()).rejects.toThrow(new RegExp(pattern));
  }
  file.close();
}

describe.each([
  [
    'NumPy, SciPy, h5py, tifffile and Pillow',
    ['numpy', 'scipy', 'h5py', 'tifffile', 'PIL'],
    ['numpy', 'tiff', 'channel', 'picture', 'hdf5', 'mat', 'dicom'],
  ],
  ['mrcfile and fabio', ['mrcfile', 'fabio'], ['mrc', 'edf']],
])('files written by %s', (_, packages, kinds) => {
  const python = pythonWith(...packages);
  if (python) test.each(writeCases(python, kinds))('%s', check);
  else test.skip('need a Python with those packages', () => {});
});
