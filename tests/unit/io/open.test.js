import { closeSync, openSync, readFileSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, zipSync, zlibSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { concatBytes, utf8, viewOf } from '../../../src/io/bytes.ts';
import { inflate } from '../../../src/io/inflate.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { openFile } from '../../../src/io/open.ts';
import { pathSource } from '../../../src/io/pathSource.ts';
import { joinChunks, splitChunks } from '../../../src/io/pngChunks.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { encodeFloatTiff } from '../../../src/io/tiffWriter.ts';
import { openBytes, readAll, scratchFolder } from '../../support/files.js';

const folder = scratchFolder();
const fixture = (name) =>
  new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));

function npyHeader(shape) {
  const fields = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(118);
  return concatBytes([Uint8Array.of(0x93), utf8(`NUMPY\x01\0\x76\0${fields}`)]);
}

/** A source that counts the bytes read from it. */
function metered(source) {
  const meter = { ...source, bytes: 0 };
  meter.read = (offset, length) => {
    meter.bytes += length;
    return source.read(offset, length);
  };
  return meter;
}

test('a missing file and a folder are named', async () => {
  await expect(pathSource(join(folder, 'absent.npy'))).rejects.toThrow(/absent.npy.*no such file/);
  await expect(pathSource(folder)).rejects.toThrow(/it is a folder/);
});

test.each([
  [/is empty/, new Uint8Array(0)],
  [
    /in no format that can be read.*raw binary numbers, give their shape and type/,
    Uint8Array.from({ length: 999 }, (_, i) => i * 37),
  ],
  [/Git LFS pointer/, utf8('version https://git-lfs.github.com/spec/v1\nsize 12\n')],
  [/gzip archive. Unpack it/, gzipSync(utf8('1 2\n3 4\n'))],
  [/Excel workbook/, zipSync({ 'xl/workbook.xml': utf8('<a/>') })],
  [/zip archive with no NPY/, zipSync({ 'a.tif': utf8('a') })],
])('%s', (message, bytes) => expect(openBytes(bytes)).rejects.toThrow(message));

test('a part outside the array is refused', async () => {
  const [{ read }] = (await openBytes(fixture('stack.npy'))).datasets;
  await expect(read([undefined, [3, 5]])).rejects.toThrow(/no part .* shape is \(2, 4, 6\)/);
});

test('a name such as __proto__ stays text', async () => {
  const strings = concatBytes([npyHeader('').with(22, 0x53), utf8('text')]);
  const file = await openBytes(
    zipSync({ '__proto__.npy': strings, 'a.npy': fixture('stack.npy') }),
  );
  expect(Object.entries(file.text)).toEqual([['__proto__', 'text']]);
});

describe('a slice of a large stack', () => {
  test('of NPY takes only its rows, and the whole is refused', async () => {
    const path = join(folder, 'sparse.npy');
    writeFileSync(path, npyHeader('40, 1024, 4096'));
    truncateSync(path, 128 + 40 * 2 ** 24);
    const descriptor = openSync(path, 'r+');
    writeSync(descriptor, Float32Array.of(7), 0, 4, 128 + 39 * 2 ** 24 + 5 * 2 ** 14);
    closeSync(descriptor);

    const source = metered(await pathSource(path));
    const [{ read }] = (await openFile(source)).datasets;
    source.bytes = 0;
    expect((await read([undefined, [5, 6]])).indexOf(7)).toBe(39 * 4096);
    await expect(read()).rejects.toThrow(/too large: 40 × 1024 × 4096 values/);
    expect(source.bytes).toBe(40 * 4096 * 4);
  });

  test('of TIFF takes only its rows', async () => {
    const page = encodeFloatTiff(new Float32Array(512 * 512).fill(3), 512, 512);
    const source = metered(bytesSource('a.tif', page));
    const [{ read }] = (await openFile(source)).datasets;
    expect(await read([[200, 201]])).toEqual(new Float32Array(512).fill(3));
    expect(source.bytes).toBeLessThan(page.length / 50);
  });
});

describe('false sizes and bombs', () => {
  const bomb = zlibSync(new Uint8Array(2 ** 24));
  const png = (change) => joinChunks(change(splitChunks(fixture('page.png'))));

  test('a header that promises more than the file holds', () =>
    expect(openBytes(npyHeader('99999, 99999'))).rejects.toThrow(
      /truncated.*needs 39999200132 bytes/,
    ));

  test('a PNG of absurd size', () => {
    const bytes = png((chunks) => {
      chunks[0].data.fill(1, 0, 8);
      return chunks;
    });
    return expect(openBytes(bytes)).rejects.toThrow(/too large: 16843009 × 16843009/);
  });

  test('a PNG that unpacks to more than its pixels', () => {
    const bytes = png((chunks) => chunks.with(1, { type: 'IDAT', data: bomb }));
    return expect(readAll(openBytes(bytes))).rejects.toThrow(/should hold 28 bytes but hold more/);
  });

  test('a JPEG whose data cannot fill its size', () => {
    const bytes = fixture('page.jpg');
    const frame = bytes.findIndex((byte, i) => byte === 0xff && bytes[i + 1] === 0xc0);
    bytes.fill(0x1f, frame + 5, frame + 9);
    return expect(openBytes(bytes)).rejects.toThrow(/stops before the end/);
  });

  test('an NPZ member that claims more than deflate can give', () => {
    const bytes = zipSync({ 'a.npy': encodeNpy(new Float32Array(4), [4]) });
    const directory = viewOf(bytes).getUint32(bytes.length - 6, true);
    viewOf(bytes).setUint32(directory + 24, 2 ** 31, true);
    return expect(openBytes(bytes)).rejects.toThrow(/claims 2147483648 bytes/);
  });

  test('TIFF pages in a loop', () => {
    const bytes = encodeFloatTiff(new Float32Array(4), 2, 2);
    bytes.copyWithin(bytes.length - 4, 4, 8);
    return expect(openBytes(bytes)).rejects.toThrow(/loop/);
  });

  test('a flipped bit in a zlib stream', () => {
    const stream = zlibSync(utf8('0123456789'), { level: 0 });
    expect(inflate(stream, 'zlib', 10)).toEqual(utf8('0123456789'));
    stream[9] ^= 1;
    expect(() => inflate(stream, 'zlib', 10)).toThrow(/checksum/);
  });
});

test('HDF5 still opens after thousands of damaged files', async () => {
  const whole = fixture('stack.h5');
  for (let i = 0; i < 4200; i++) {
    await expect(openBytes(whole.subarray(0, 999))).rejects.toThrow(/needs 2116 bytes but has 999/);
  }
  expect((await readAll(openBytes(whole)))['/exchange/data'].values.at(-1)).toBe(135);
});
