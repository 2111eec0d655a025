/** fixtures/filters.h5 is written by h5py and hdf5plugin: see write_fixtures.py. */
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { installFilters } from '../../../src/io/hdf5/filters.ts';
import { loadLibrary, loadPart } from '../../../src/io/hdf5/library.ts';
import { openFile } from '../../../src/io/open.ts';
import { openBytes, openPath, readAll } from '../../support/files.js';
import { fixture, hdf5, inMemory } from './support.js';

const RAMP = Array.from({ length: 512 }, (_, i) => 1000 + Math.floor(i / 16));

async function read(name, spans, opening = openPath(fixture('filters.h5'))) {
  const file = await opening;
  try {
    return [...(await file.datasets.find((dataset) => dataset.name === name).read(spans))];
  } finally {
    file.close();
  }
}

afterEach(() => vi.restoreAllMocks());

test('a filter is loaded only when values need it', async () => {
  const { FS } = (await loadLibrary()).module;
  await read('/lzf');
  expect(FS.readdir('/.hdf5/filters').filter((name) => name.endsWith('.so'))).toEqual([
    'lib32000.so',
  ]);
});

test.each(['lzf', 'blosc-lz4', 'blosc-zstd', 'blosc-zlib', 'bzip2', 'lz4', 'bitshuffle', 'zstd'])(
  '%s',
  async (name) => {
    expect(await read(`/${name}`)).toEqual(RAMP);
    const part = await read(
      `/${name}`,
      [
        [1, 2],
        [2, 3],
      ],
      openFile(inMemory('filters.h5')),
    );
    expect(part).toEqual(RAMP.slice(384, 448));
  },
);

test('Blosc2, as its own plugin writes it', async () => {
  await installFilters(await loadLibrary(), [{ id: 32026 }]);
  const data = Uint16Array.from({ length: 2 ** 16 }, (_, i) => RAMP[i % 512]);
  const packed = { compression: 32026, compression_opts: [0, 0, 0, 0, 5, 1, 1] };
  const source = await hdf5({
    data: { data, shape: [4, 128, 128], chunks: [2, 128, 128], ...packed },
  });
  expect(source.size).toBeLessThan(data.byteLength / 4);
  expect((await readAll(openFile(source)))['/data'].values).toEqual([...data]);
});

test('a filter that is not there is named', () =>
  expect(read('/sz')).rejects.toThrow('"/sz" needs the HDF5 filter SZ (32017)'));

test('so is a codec that Blosc lacks', () =>
  expect(read('/snappy')).rejects.toThrow('Blosc with Snappy'));

test('damaged chunks leave HDF5 able to report faults', async () => {
  const whole = readFileSync(fixture('filters.h5'));
  let refused = 0;
  for (let at = 2048; at < whole.length; at += 83) {
    const mangled = await openBytes(whole.with(at, whole[at] ^ 0x55)).catch(() => undefined);
    for (const { name, read } of mangled?.datasets ?? []) {
      const message = await read().then(
        () => '',
        (error) => error.message,
      );
      expect(message, name).not.toContain('not a function');
      refused += message.includes('filter returned failure');
    }
    mangled?.close();
  }
  expect(refused).toBeGreaterThan(3);
  await expect(openBytes(whole.subarray(0, 999))).rejects.toThrow('but has 999');
});

test('want of memory is not called damage', async () => {
  const noMemory = /because there is not enough memory/;
  const refused = new RangeError('WebAssembly.instantiate(): Out of memory: wasm memory');
  await expect(loadPart('the reader', () => Promise.reject(refused))).rejects.toThrow(noMemory);

  const { module } = await loadLibrary();
  const file = await openPath(fixture('filters.h5'));
  vi.spyOn(module, '_malloc').mockReturnValue(0);
  await expect(file.datasets[0].read()).rejects.toThrow(noMemory);
  file.close();
  vi.spyOn(module, 'get_dataset_metadata').mockImplementation(() => {
    throw new RangeError('Array buffer allocation failed');
  });
  await expect(openPath(fixture('filters.h5'))).rejects.toThrow(noMemory);
});
