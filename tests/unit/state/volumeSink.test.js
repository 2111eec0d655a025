import { afterEach, expect, test, vi } from 'vitest';
import { bytesOf, concatBytes } from '../../../src/io/bytes.ts';
import { download } from '../../../src/ui/export/download.ts';
import { openVolumeSink } from '../../../src/ui/volumeViews/volumeSink.ts';
import { openBytes, readAll } from '../../support/files.js';

vi.mock(import('../../../src/ui/export/download.ts'), async (original) => ({
  ...(await original()),
  download: vi.fn(),
}));
afterEach(() => {
  vi.unstubAllGlobals();
  vi.clearAllMocks();
});

const header = { shape: [3, 2, 2], spacing: [1, 1, 1] };
const values = new Float32Array(new SharedArrayBuffer(48)).fill(1).fill(2, 4).fill(3, 11);
const stack = { image: { shape: header.shape, values: [...values] } };

function pickedFile() {
  const parts = [];
  const write = vi.fn(async (part) => void parts.push(bytesOf(part)));
  const file = { parts, write, close: vi.fn(), abort: vi.fn() };
  vi.stubGlobal('showSaveFilePicker', async () => ({ createWritable: async () => file }));
  return file;
}

async function saveInTwoParts(options) {
  const sink = await openVolumeSink('a', 'tiff', header, options);
  await sink.write(values.subarray(0, 4));
  await sink.write(values.subarray(4));
  await sink.close();
}

test('slices go to the file that the user picks', async () => {
  const file = pickedFile();
  await saveInTwoParts();
  expect(await readAll(openBytes(concatBytes(file.parts)))).toEqual(stack);
  expect(file.parts.some(({ buffer }) => buffer instanceof SharedArrayBuffer)).toBe(false);
  expect(file.close).toHaveBeenCalledOnce();
  expect(download).not.toHaveBeenCalled();
});

test.each([
  ['with no dialog to pick one', () => {}, undefined],
  ['when told not to ask', pickedFile, { ask: false }],
])('%s, they become a download', async (_, prepare, options) => {
  prepare();
  await saveInTwoParts(options);
  const [[name, extension, make]] = download.mock.calls;
  expect([name, extension]).toEqual(['a', 'tif']);
  expect(await readAll(openBytes(new Uint8Array(await make().arrayBuffer())))).toEqual(stack);
});

test('a large volume is copied only a few megabytes at a time', async () => {
  const { parts } = pickedFile();
  const sink = await openVolumeSink('a', 'nifti', { ...header, shape: [5, 1024, 1024] });
  await sink.write(new Float32Array(5 * 2 ** 20));
  expect(parts.map(({ length }) => length)).toEqual([352, 2 ** 23, 2 ** 23, 2 ** 22]);
});

test('a file that lacks slices is not kept', async () => {
  const file = pickedFile();
  const sink = await openVolumeSink('a', 'npy', header);
  await sink.write(values.subarray(4));
  await expect(sink.close()).rejects.toThrow('8 values do not fill 3 × 2 × 2');
  expect(file.abort).toHaveBeenCalledOnce();
  expect(file.close).not.toHaveBeenCalled();
});

test('a cancelled dialog saves nothing, and any other fault is passed on', async () => {
  const refuse = (name) =>
    vi.stubGlobal('showSaveFilePicker', () => Promise.reject(new DOMException('No.', name)));
  refuse('AbortError');
  expect(await openVolumeSink('a', 'npy', header)).toBeUndefined();
  refuse('NotAllowedError');
  await expect(openVolumeSink('a', 'npy', header)).rejects.toThrow('No.');
  expect(download).not.toHaveBeenCalled();
});
