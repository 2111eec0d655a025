import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { encodePicture } from '../../../src/export/encode.ts';
import { IMAGE_FORMATS } from '../../../src/export/imageFormats.ts';
import { detectFormat } from '../../../src/io/detect.ts';
import { formatByExtension, FORMATS } from '../../../src/io/formats.ts';
import { pathSource } from '../../../src/io/pathSource.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { openBytes } from '../../support/files.js';

const fixtures = fileURLToPath(new URL('fixtures/', import.meta.url));

test('every row of the readers is reached by a file, and lists that file’s extension', async () => {
  const sources = await Promise.all(
    readdirSync(fixtures).map((name) => pathSource(fixtures + name)),
  );
  const reached = new Set();
  for (const source of [...sources, bytesSource('TABLE.CSV', Buffer.from('1 2\n3 4\n'))]) {
    const format = await detectFormat({ ...source, name: 'nameless' });
    expect(formatByExtension(source.name).name, source.name).toBe(format.name);
    reached.add(format);
  }
  expect(reached.size).toBe(FORMATS.length);
});

test.each(Object.keys(IMAGE_FORMATS))('%s is written as its extensions promise', async (name) => {
  const bytes = encodePicture({ width: 2, height: 1, values: Float32Array.of(0, 1) }, name);
  const format = await detectFormat(bytesSource('nameless', bytes));
  for (const ending of IMAGE_FORMATS[name].extensions)
    expect(formatByExtension(ending)).toBe(format);
});

test('a file that is not what its name promises is told so', () =>
  expect(openBytes(new Uint8Array(99), 'a.TIFF')).rejects.toThrow(/named like TIFF/));
