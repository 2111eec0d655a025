import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDataset, gather, shapeOfBox, stridesOf } from '../../../src/io/dataset.ts';
import { decodeNumbers, getterOf, sizeOfDtype } from '../../../src/io/numbers.ts';
import { Refusal } from '../../../src/io/refusal.ts';
import { countOf } from '../../../src/io/sizes.ts';
import { readSlices } from '../../../src/io/slices/readSlices.ts';
import { memorySlot } from '../../../src/io/slices/room.ts';
import { slicingOf } from '../../../src/io/slices/slicing.ts';
import { createCube } from '../../../src/scan/files/cube.ts';

const span = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

/** A dataset of 16 bits that counts how often each of its chunks is unpacked. */
function chunked(shape, chunks, { valueAt = (i) => i % 65521, check, ...about } = {}) {
  const values = new Float32Array(countOf(shape));
  for (let i = 0; i < values.length; i++) values[i] = valueAt(i);
  const unpacked = new Map();
  const dataset = createDataset({ shape, chunks, dtype: 'uint16', ...about }, async (box) => {
    check?.(box);
    const [a, b, c] = box.map(([start, end], axis) =>
      span(Math.floor(start / chunks[axis]), Math.ceil(end / chunks[axis])),
    );
    for (const key of a.flatMap((i) => b.flatMap((j) => c.map((k) => `${i},${j},${k}`))))
      unpacked.set(key, (unpacked.get(key) ?? 0) + 1);
    return gather(values, box, stridesOf(shape), new Float32Array(countOf(shapeOfBox(box))));
  });
  function plain({ view, slice, column }, index) {
    const steps = [shape[1] * shape[2], shape[2], 1];
    return new Float32Array(shape[view] * shape[column]).map((_, i) => {
      const [row, at] = [Math.floor(i / shape[column]), i % shape[column]];
      return values[index * steps[slice] + row * steps[view] + at * steps[column]];
    });
  }
  return { dataset, plain, unpacked, passes: () => Math.max(...unpacked.values()) };
}

const PROJECTIONS = { view: 0, slice: 1, column: 2 };
const [SHAPE, FRAME, SLICE_BYTES] = [[5, 12, 7], [1, 12, 7], 2 * 5 * 7];

async function readAll({ dataset, plain }, order, room, axes = PROJECTIONS) {
  const cube = createCube(dataset, axes);
  cube.source.expect(order, room);
  for (const slice of order) expect(await cube.read(slice)).toEqual(plain(axes, slice));
}

test('any chunks, axes and slices give the plain values, and unpack each chunk once', () => {
  const triple = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(
    triple(2, 12),
    triple(1, 14),
    fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    fc.array(fc.nat(), { minLength: 1, maxLength: 12 }),
    fc.constantFrom(undefined, 2),
    fc.nat(12),
    async (shape, chunks, [view, slice, column], picks, slowAxis, held) => {
      const file = chunked(shape, chunks, { slowAxis });
      const order = [...new Set(picks.map((pick) => pick % shape[slice]))].sort((a, b) => a - b);
      const room = { bytes: 2 * held * shape[view] * shape[column], spill: memorySlot };
      await readAll(file, order, room, { view, slice, column });
      expect(file.passes()).toBe(1);
    },
  );
  return fc.assert(property, { numRuns: 300, seed: 1 });
});

test('a large array is read in tiles of whole chunks, and none that holds no wanted slice', async () => {
  let largest = 0;
  const check = (box) => (largest = Math.max(largest, countOf(shapeOfBox(box))));
  const file = chunked([70, 120, 512], [3, 40, 100], { check });
  const slices = new Map([119, 0, 39].map((slice) => [slice, new Float32Array(70 * 512)]));
  await readSlices(slicingOf(file.dataset, 1, [0, 2]), [...slices.keys()], (slice, at, values) =>
    slices.get(slice).set(values, at),
  );
  for (const [slice, values] of slices)
    expect(
      Buffer.from(values.buffer).equals(Buffer.from(file.plain(PROJECTIONS, slice).buffer)),
    ).toBe(true);
  expect([file.passes(), file.unpacked.size]).toEqual([1, 24 * 2 * 6]);
  expect(largest).toBeLessThanOrEqual(2 ** 20);
});

test('only what exceeds the memory is spilt, in its stored type', async () => {
  const asked = [];
  const spill = (bytes) => (asked.push(bytes), memorySlot(bytes));
  await readAll(chunked(SHAPE, FRAME), span(0, 12), { bytes: 9.5 * SLICE_BYTES, spill });
  expect(asked).toEqual([SLICE_BYTES, SLICE_BYTES, SLICE_BYTES]);
  await readAll(chunked(SHAPE, [1, 4, 7]), span(0, 12), { bytes: 5 * SLICE_BYTES, spill });
  expect(asked).toHaveLength(3);
});

test.each([
  [12, 1],
  [6, 2],
  [5, 3],
  [0, 12],
])('with nowhere to spill, room for %i of 12 slices takes %i passes', async (held, passes) => {
  const file = chunked(SHAPE, FRAME);
  await readAll(file, span(0, 12), { bytes: held * SLICE_BYTES });
  expect(file.passes()).toBe(passes);
});

test('a full disk costs passes, and no slice', async () => {
  const spill = () => ({
    write() {
      throw new Error('ENOSPC');
    },
  });
  await readAll(chunked(SHAPE, FRAME), span(0, 12), { bytes: 4 * SLICE_BYTES, spill });
});

test('values that do not fit the stated type are kept as they are', () => {
  const valueAt = (i) => (i < 400 ? i : i - 70000.5);
  return readAll(chunked(SHAPE, FRAME, { valueAt }), span(0, 12), { bytes: Infinity });
});

test('a damaged chunk fails only its own slices', async () => {
  function check([, [start, end]]) {
    if (start < 6 && end > 4) throw new Refusal('is damaged');
  }
  const cube = createCube(chunked(SHAPE, [5, 2, 7], { check }).dataset, PROJECTIONS);
  cube.source.expect(span(0, 12), { bytes: Infinity });
  const outcomes = await Promise.allSettled(span(0, 12).map(cube.read));
  expect(span(0, 12).filter((slice) => outcomes[slice].status === 'rejected')).toEqual([4, 5]);
});

test('unannounced, one slice is read alone, and slices in a row bring the rest of their chunk', async () => {
  const rows = [];
  const check = ([[first], depth]) => first === 0 && rows.push(depth);
  const { dataset } = chunked([64, 300, 512], [1, 300, 512], { check, valueAt: () => 1 });
  const cube = createCube(dataset, PROJECTIONS);
  for (const slice of [150, 0, 1, 2, 299]) await cube.read(slice);
  expect(rows).toEqual([
    [150, 151],
    [0, 1],
    [1, 300],
  ]);
});

test.each(['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'float32', 'float64'])(
  'a long run of %s is decoded as value by value, wherever it starts',
  (dtype) => {
    const bytes = Buffer.from(span(0, 520).map((i) => (i * i * 37) % 251));
    const [size, get] = [sizeOfDtype(dtype), getterOf(dtype)];
    for (const part of [bytes.subarray(0), bytes.subarray(1), bytes.subarray(8, 515)]) {
      const view = new DataView(part.buffer, part.byteOffset);
      for (const littleEndian of [true, false]) {
        expect([...decodeNumbers(part, dtype, littleEndian)]).toEqual(
          span(0, Math.floor(part.length / size)).map((i) => get(view, i * size, littleEndian)),
        );
      }
    }
  },
);
