/** Tiny files of every format, written by python/write_fixtures.py: whole, cut short and mangled. */
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/core/errors.ts';
import { openFile } from '../../../src/io/open.ts';
import { joinChunks, splitChunks } from '../../../src/io/pngChunks.ts';
import { blobSource } from '../../../src/io/source.ts';
import { openBytes, readAll } from '../../support/files.js';

const folder = new URL('fixtures/', import.meta.url);
const bytesOf = (name) => new Uint8Array(readFileSync(new URL(name, folder)));
const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

function ramp(name) {
  const shape = name.startsWith('stack') ? [2, 4, 6] : [4, 6];
  const length = shape.reduce((a, b) => a * b);
  const values = Array.from(
    { length },
    (_, i) => 100 * Math.floor(i / 24) + 10 * (Math.floor(i / 6) % 4) + (i % 6),
  );
  return { shape, values };
}

/** The datasets, or undefined after a refusal that names the file. */
async function outcomeOf(bytes) {
  try {
    const file = await openBytes(bytes, 'mangled.bin');
    const arrays = [];
    try {
      for (const { shape, read } of file.datasets) {
        const spans = shape.map((length) => [0, Math.min(length, 16)]);
        const values = [...(await read(spans))];
        expect(values.length).toBe(spans.reduce((count, [, end]) => count * end, 1));
        arrays.push({ shape, values });
      }
    } finally {
      file.close();
    }
    return arrays;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toContain('"mangled.bin"');
    return undefined;
  }
}

const edits = fc.array(
  fc.tuple(fc.noBias(fc.nat()), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 128, 255))),
  { minLength: 1, maxLength: 4 },
);

function edited(bytes, changes) {
  const copy = bytes.slice();
  for (const [at, value] of changes) copy[at % copy.length] = value;
  return copy;
}

const holdsFor = (check) => fc.assert(fc.asyncProperty(edits, check), { seed: 5, numRuns: RUNS });

describe.each(readdirSync(folder))('%s', (name) => {
  const bytes = bytesOf(name);

  test('is read from a blob, whatever its name', async () => {
    const arrays = await readAll(openFile(blobSource('wrong.csv', new Blob([bytes]))));
    const { shape, values } = ramp(name);
    const lossy = values.map((value) => expect.toSatisfy((found) => Math.abs(found - value) <= 1));
    expect(Object.values(arrays)).toEqual([
      { shape, values: name.endsWith('.jpg') ? lossy : values },
    ]);
  });

  test('cut short anywhere, is refused or loses no value', async () => {
    const whole = await outcomeOf(bytes);
    const step = Math.ceil(bytes.length / RUNS);
    for (let length = bytes.length - 1; length > 1; length -= step) {
      // Cut exactly after a page, a stack looks like a page that was saved out of one.
      if (name === 'stack-imagej.tif' && length === bytes.length - 4 * 24) continue;
      expect((await outcomeOf(bytes.slice(0, length))) ?? whole, `${length} bytes`).toEqual(whole);
    }
  });

  test('mangled, gives values or an InputError', () =>
    holdsFor(async (changes) => void (await outcomeOf(edited(bytes, changes)))));
});

test.each(['stack.npz', 'page.png', 'stack.edf.gz', 'stack.mrc.bz2'])(
  '%s has checksums, so no edit changes a value',
  (name) =>
    holdsFor(async (changes) => {
      for (const array of (await outcomeOf(edited(bytesOf(name), changes))) ?? []) {
        expect(array).toEqual(ramp(name));
      }
    }),
);

test('a PNG mangled under valid checksums gives values or an InputError', () =>
  holdsFor(async (changes) => {
    const chunks = splitChunks(bytesOf('page.png'));
    const target = changes.length % 2;
    chunks[target] = { ...chunks[target], data: edited(chunks[target].data, changes.slice(0, 2)) };
    await outcomeOf(joinChunks(chunks));
  }));
