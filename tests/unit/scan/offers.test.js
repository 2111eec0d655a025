import { expect, test } from 'vitest';
import { bytesSource } from '../../../src/io/source.ts';
import { previewImport } from '../../../src/live/importPreview.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { centreTrack } from '../../../src/ui/import/centreTrack.ts';
import { pickableFiles } from '../../../src/ui/import/offers.ts';
import { inspect, npy, said, text } from './scans.js';

const PROSE =
  'Copyright 2019 The Lab\n\n1. Keep this notice with the data.\n2. Use it as you like.\n';
const counts = Array.from({ length: 12 * 16 }, (_, i) => (Math.abs((i % 16) - 7.5) < 4 ? 50 : 99));
const SCAN = npy('sino.npy', counts, [12, 16]);
const FLAT = npy('flat.npy', Array(16).fill(100));
const ANGLES = Array.from({ length: 12 }, (_, i) => 15 * i).join('\n');
const bare = (name, length) => bytesSource(name, new Uint8Array(length).fill(7));

async function offered(sources, options = {}) {
  const preview = await previewImport(await openScan(sources), options);
  const names = (use) => pickableFiles(preview.files, use).map(([name]) => name);
  return { ...preview, data: names('data'), frames: names('frames'), angles: names('angles') };
}

test('a file is offered only as what it holds, and one with no array as nothing', async () => {
  const useless = [
    ...['LICENSE', 'LICENCE.txt', 'about.txt', 'run.log'].map((name) => text(name, PROSE)),
    text('broken.tif', 'II'),
    text('empty.csv', ''),
    text('notes.json', '{"operator": "x"}'),
    bare('slides.pptx', 20),
    npy('exposure.npy', [3]),
  ];
  const found = await offered([...useless, SCAN, FLAT, text('motor.log', ANGLES)]);
  expect(found.problem).toBeUndefined();
  expect(found.data).toEqual(['sino.npy']);
  expect(found.frames).toEqual(['flat.npy', 'motor.log', 'sino.npy']);
  expect(found.angles).toEqual(['flat.npy', 'motor.log']);
  expect(found.files.slice(0, useless.length).map(({ role }) => role)).toEqual(
    useless.map(() => 'ignored'),
  );
});

test('a series is offered by its first file, in whatever order it was dropped', async () => {
  const views = [7, 10, 2, 3].map((i) => npy(`view_${i}.npy`, counts, [12, 16]));
  expect((await offered(views)).data).toEqual(['view_2.npy']);
});

test('bare numbers are offered, as a shape and a type will open them', async () => {
  const found = await offered([text('LICENSE', PROSE), SCAN, bare('other.raw', 64)]);
  expect(found.data).toEqual(['other.raw', 'sino.npy']);
});

test.each(['flat_field_notes.txt', 'dark room.txt', 'angles_readme.txt', 'flat/info.txt'])(
  'the words in %s are left aside, whatever its name suggests',
  async (name) => {
    const found = await inspect([SCAN, FLAT, text(name, PROSE)]);
    expect(found.problem).toBeUndefined();
    expect(found.files.map(({ role }) => role)).toEqual(['data', 'flat', 'ignored']);
    expect(said(found)).toContain(`Passed over 1 file: “${name.replace('flat/', '')}”`);
  },
);

test('a damaged table is still reported, and a long header does not hide a sound one', async () => {
  const damaged = await inspect([SCAN, text('flat.txt', '100,100\n100,oops\n100,100')]);
  expect(damaged.problem).toContain('flat.txt');
  const header = '# The angles of the rotation stage, as its motor reported them\n'.repeat(9);
  const sound = await inspect([SCAN, text('angles.txt', header + ANGLES)]);
  expect(sound.files[1].role).toBe('angles');
});

test('the Centre slider reaches its value, and keeps its range through a drag', () => {
  expect(centreTrack(400, 210)).toMatchObject({ from: 100, to: 300 });
  const wide = centreTrack(400, 31.5, centreTrack(400, 210));
  expect(wide).toMatchObject({ from: 0, to: 399 });
  expect(centreTrack(400, 210, wide)).toBe(wide);
  expect(centreTrack(400, -12.5, wide)).toMatchObject({ from: -13, to: 399 });
  expect(centreTrack(400, 420.5)).toMatchObject({ from: 0, to: 421 });
  expect(centreTrack(80, 40, wide)).toMatchObject({ from: 20, to: 60 });
});
