import { expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { encodePicture } from '../../../src/export/encode.ts';
import { IMAGE_FORMAT_NAMES } from '../../../src/export/imageFormats.ts';
import { openFile } from '../../../src/io/open.ts';
import { pathSource } from '../../../src/io/pathSource.ts';
import { blobSource, bytesSource } from '../../../src/io/source.ts';
import { openScan } from '../../../src/scan/importScan.ts';

const picture = { width: 3, height: 2, values: Float32Array.of(0, 1, 2, 3, 4, 5) };
const bytes = encodePicture(picture, 'npy');
const source = bytesSource('a.npy', bytes);
const read = async (spans) => (await openFile(source)).datasets[0].read(spans);
const encode = (changes, format = 'png', notes) =>
  encodePicture({ ...picture, ...changes }, format, notes);

test.each([
  [/one of npy, tif, png, png16, but is "jpeg"/, () => encode({}, 'jpeg')],
  [/but is "constructor"/, () => encode({}, 'constructor')],
  [/format is missing/, () => encodePicture(picture)],
  [/picture must be .* but is null/, () => encodePicture(null, 'npy')],
  [/6 values, but 4 × 2 pixels need 8/, () => encode({ width: 4 })],
  [/“width” must be a whole number .* but is 1.5/, () => encode({ width: 1.5, height: 4 })],
  [/“values” must be a flat array .* "abcdef"/, () => encode({ values: 'abcdef' })],
  [
    /“values” must be a flat array .* Array/,
    () =>
      encode({
        values: [
          [0, 1, 2],
          [3, 4, 5],
        ],
      }),
  ],
  [/“window.1” .* but is NaN/, () => encode({}, 'png', { window: [0, NaN] })],
  [/“window” .* but is \[2,2\]/, () => encode({}, 'png', { window: [2, 2] })],
  [/“windw” is not a known field/, () => encode({}, 'png', { windw: [0, 1] })],
  [/Experiment: “version”/, () => encode({}, 'png', { experiment: {} })],
  [/name of a source must be a string, but is of type Uint8Array/, () => bytesSource(bytes)],
  [/"a" must be a Uint8Array, but is of type ArrayBuffer/, () => bytesSource('a', bytes.buffer)],
  [/but is of type Float32Array/, () => bytesSource('a', picture.values)],
  [/name of a source must be a string, but is of type Blob/, () => blobSource(new Blob([]))],
  [/"a" must be a Blob or File, but is of type Uint8Array/, () => blobSource('a', bytes)],
  [/path must be a string, but is 7/, () => pathSource(7)],
  [/must be a source .* but is "a.npy"/, () => openFile('a.npy')],
  [/awaited pathSource, but is of type Promise/, () => openFile(Promise.resolve(source))],
  [/must be a source .* but is nothing/, () => openFile()],
  [/part to read must be a list .* but is 1/, () => read(1)],
  [/has no part \[0,1\]/, () => read([0, 1])],
  [/must be a list, but is "a.npy"/, () => openScan('a.npy')],
  [/File 1 of the scan must be a source .* null/, () => openScan([source, null])],
  [
    /“values” .* but is "photons"/,
    async () => (await openScan([source])).load({ values: 'photons' }),
  ],
  [/“center” is not a known field/, async () => (await openScan([source])).describe({ center: 1 })],
])('a wrong argument is an InputError: %s', async (message, call) => {
  const attempt = (async () => call())();
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(InputError);
});

test.each(IMAGE_FORMAT_NAMES)('%s is the same file whatever the type of the numbers', (format) => {
  for (const Type of [Float64Array, Uint16Array, Array]) {
    expect(encode({ values: Type.from(picture.values) }, format)).toEqual(encode({}, format));
  }
});
