import { existsSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { spillFile } from '../../../src/cli/memory/spillFile.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { encodePng } from '../../../src/io/pngWriter.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { scratchFolder } from '../../support/files.js';
import { command } from '../../support/inProcess.js';
import { put } from '../../support/smallStack.js';
import { hdf5 } from '../nexus/support.js';
import { simulate } from '../scan/scans.js';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);

// Too large to be read whole unasked.
const [VIEWS, ROWS, BINS] = [20, 3100, 64];
const ANGLES = Array.from({ length: VIEWS }, (_, view) => (180 * view) / VIEWS);
const KEYS = [2, 1, ...ANGLES.map(() => 0)];

/** A dark, a flat and the views, in counts. Only the rows above `bottom` see the object. */
function frames(rows, bottom = rows) {
  const { values } = simulate({ bins: BINS, angles: ANGLES });
  const counts = new Uint16Array(KEYS.length * rows * BINS).fill(9000, rows * BINS);
  for (let view = 0; view < VIEWS; view++) {
    const line = values.subarray(view * BINS, (view + 1) * BINS).map((p) => 8000 * Math.exp(-p));
    for (let row = 0; row < bottom; row++)
      counts.set(
        line.map((count) => count + row / 4),
        ((view + 2) * rows + row) * BINS,
      );
  }
  return counts;
}

async function nxtomo(name, data, chunks, more) {
  const shape = [KEYS.length, ROWS, BINS];
  const source = await hdf5({
    'entry/instrument/detector/data': {
      shape,
      data,
      chunks,
      compression: 'gzip',
      compression_opts: 0,
    },
    'entry/instrument/detector/image_key': KEYS,
    'entry/sample/rotation_angle': [0, 0, ...ANGLES],
    ...more,
  });
  return put(at(name), await source.read(0, source.size));
}

/** The report, and the bytes that the command read over the size of its input. */
async function measured(path, out, ...flags) {
  const before = bytesRead();
  const report = await command(
    'reconstruct',
    path,
    '--method',
    'fbp',
    '--size',
    8,
    '--out',
    at(out),
    flags,
  );
  return { ...report, passes: (bytesRead() - before) / statSync(path).size };
}

describe.skipIf(!existsSync('/proc/self/io'))('an HDF5 file with one gzip chunk a frame', () => {
  const FRAME = [1, ROWS, BINS];
  let path;
  beforeAll(async () => {
    path = await nxtomo('frames.nx', frames(ROWS), FRAME);
    await measured(path, 'first.npy', '--slice', 0);
  });

  test.each([
    ['in memory', []],
    ['spilt', ['--read-memory', 0]],
  ])('is read once for a range %s, to the same result', async (name, flags) => {
    expect((await measured(path, `${name}/`, '--slices', '0:6', ...flags)).passes).toBeLessThan(
      1.1,
    );
    expect((await measured(path, 'one.npy', '--slice', 5)).passes).toBeLessThan(1.1);
    expect(readFileSync(at(`${name}/slice_0005.npy`))).toEqual(readFileSync(at('one.npy')));
  });

  test('is read once to resume, also when every slice has to be compared', async () => {
    const resume = (slices) => measured(path, 'resumed/', '--slices', slices);
    await resume('0:2');
    const more = await resume('0:4');
    utimesSync(path, 1e9, 1e9);
    const touched = await resume('0:4');
    expect([more.skipped, touched.skipped]).toEqual([2, 4]);
    expect(Math.max(more.passes, touched.passes)).toBeLessThan(1.1);
  });

  test('is read once more, and not for each probe, if its middle is empty', async () => {
    const empty = await nxtomo('empty.nx', frames(ROWS, ROWS / 10), FRAME);
    expect((await measured(empty, 'empty/', '--slices', '0:3')).passes).toBeLessThan(2.1);
  });

  test('is read once for a sample that moves up and down, in a crop', async () => {
    const moving = await nxtomo('moving.nx', frames(ROWS), FRAME, {
      'entry/sample/x_pixel_size': 1,
      'entry/sample/x_pixel_size@units': 'mm',
      'entry/sample/y_translation': KEYS.map((_, i) => (i % 4) - 1.5),
      'entry/sample/y_translation@units': 'mm',
      'entry/instrument/detector/y_flipped': 1,
    });
    const { passes } = await measured(
      moving,
      'moving/',
      '--rows',
      '100:900',
      '--slices',
      '200:203',
    );
    expect(passes).toBeLessThan(1.1);
  });
});

/** The bytes that loading these slices reads of a series, over its size. */
async function passesOver(encode, extension, rows, slices, room) {
  const counts = frames(rows);
  const files = KEYS.map((key, i) => {
    const name = ['view', 'flat', 'dark'][key] + (key ? '' : i);
    const frame = counts.subarray(i * rows * BINS, (i + 1) * rows * BINS);
    return bytesSource(name + extension, encode(frame));
  });
  let read = 0;
  const reader = await openScan(
    files.map((file) => ({
      ...file,
      read: (start, length) => ((read += length), file.read(start, length)),
    })),
  );
  const options = { angles: { start: 0, end: 180 } };
  await reader.expect(slices, options, room);
  for (const slice of slices) await reader.load({ ...options, slice });
  reader.close();
  return read / files.reduce((sum, { size }) => sum + size, 0);
}

test('a series of PNG files is read once', async () => {
  const png = (data) => encodePng({ width: BINS, height: 400, channels: 1, data });
  expect(await passesOver(png, '.png', 400, [0, 1, 399])).toBeLessThan(1.4);
});

test('of a series of plain files, one slice reads no rows between it and the middle', async () => {
  const npy = (data) => encodeNpy(Float32Array.from(data), [ROWS, BINS]);
  expect(await passesOver(npy, '.npy', ROWS, [0])).toBeLessThan(0.2);
});

test('the temporary file has no name, and passes over a folder that takes none', () => {
  const { spill, close } = spillFile([at('missing'), folder, '/var/tmp']);
  const slots = [spill(3), spill(2)];
  slots[1].write(Uint8Array.of(4, 5), 0);
  slots[0].write(Uint8Array.of(2, 3), 1);
  expect(slots.map((slot) => [...new Uint8Array(slot.read())])).toEqual([
    [0, 2, 3],
    [4, 5],
  ]);
  expect(readdirSync(folder).filter((name) => name.startsWith('.adjoint-studio-'))).toEqual([]);
  expect(spill(2 ** 53)).toBeUndefined();
  close();
});

test('slices and a room that make no sense are refused', async () => {
  const reader = await openScan([simulate().source]);
  await expect(reader.expect('0:4')).rejects.toThrow('a list of whole numbers');
  await expect(reader.expect([0], {}, 512)).rejects.toThrow('{ bytes }');
  await expect(
    command('reconstruct', 'a.npy', '--read-memory', 1, '--out', 'b.npy'),
  ).rejects.toThrow('--read-memory needs --slices.');
});
