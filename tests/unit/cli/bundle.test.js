import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { expect, test } from 'vitest';

const DIST = new URL('../../../dist/node/', import.meta.url);
const read = (name) => readFileSync(new URL(name, DIST), 'utf8');

/** The files and the packages that are loaded with an entry. With `lazy`, also those on demand. */
function loadedWith(entry, lazy = false) {
  const [files, packages] = [new Set([entry]), new Set()];
  for (const file of files) {
    const found = [
      ...read(file).matchAll(/^import (?:.* from )?"([^"]+)";/gm),
      ...(lazy ? read(file).matchAll(/\bimport\("([^"]+)"\)/g) : []),
    ];
    for (const [, name] of found) (name.startsWith('./') ? files : packages).add(name);
  }
  return { files: [...files], packages: [...packages] };
}

test('the command starts from a few files, and looks for no package', () => {
  const { files, packages } = loadedWith('cli.js');
  expect(files.length).toBeLessThan(6);
  expect(packages).toContain('node:fs');
  expect(packages.filter((name) => !isBuiltin(name))).toEqual([]);
});

test('a thread of the solver loads none of the command', () => {
  const { files } = loadedWith('nodePool.js');
  expect(files.length).toBeGreaterThan(1);
  expect(files.filter((name) => name.includes('command'))).toEqual([]);
});

test('the command reads h5wasm’s code from a file of its own', () => {
  const [loader] = readdirSync(DIST).filter((name) => name.startsWith('hdf5_hl'));
  expect(read(loader)).toContain('h5wasm.wasm');
  expect(read(loader).length).toBeLessThan(2 ** 19);
});

test('the library needs nothing of Node', () => {
  const { packages } = loadedWith('index.js', true);
  expect(packages).toContain('h5wasm');
  expect(packages.filter(isBuiltin)).toEqual([]);
});
