import { copyFileSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import h5wasm from 'h5wasm';
import { bytesSource } from '../../../src/io/source.ts';

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** A new folder in `scratch` with copies of fixtures, given as `{ path: fixture }`. */
export function layOut(scratch, files) {
  const folder = mkdtempSync(join(scratch, 'case'));
  for (const [path, name] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    copyFileSync(fixture(name), join(folder, path));
  }
  return (path) => join(folder, path);
}

export const inMemory = (name) => bytesSource(name, readFileSync(fixture(name)));

export const stack = (shape, value = 500) => ({
  shape,
  data: new Float32Array(shape.reduce((a, b) => a * b)).fill(value),
});

const typed = (value) =>
  Array.isArray(value) && typeof value[0] === 'number' ? Float64Array.from(value) : value;

/**
 * An HDF5 file from `{ path: value }`. `path@name` is an attribute, `{ shape, data }` an array,
 * and `{ link }` or `{ file, link }` a link.
 */
export async function hdf5(tree, name = 'scan.nx') {
  const { FS } = await h5wasm.ready;
  const file = new h5wasm.File('/written', 'w');
  const group = (parts) =>
    parts
      .filter(Boolean)
      .reduce((parent, part) => parent.get(part) ?? parent.create_group(part), file);
  for (const [key, value] of Object.entries(tree)) {
    const [path, attribute] = key.split('@');
    const parts = path.split('/');
    if (value === undefined) continue;
    if (attribute) {
      group(parts).create_attribute(attribute, typed(value));
      continue;
    }
    const [parent, leaf] = [group(parts.slice(0, -1)), parts.at(-1)];
    if (value.file) parent.create_external_link(value.file, value.link, leaf);
    else if (typeof value.link === 'string') parent.create_soft_link(value.link, leaf);
    else if (typeof value === 'number')
      parent.create_dataset({ name: leaf, data: value, dtype: '<d' });
    else parent.create_dataset({ name: leaf, ...(value.shape ? value : { data: typed(value) }) });
  }
  file.close();
  const bytes = FS.readFile('/written');
  FS.unlink('/written');
  return bytesSource(name, bytes);
}
