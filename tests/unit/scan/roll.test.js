import { describe, expect, it } from 'vitest';
import { unrolledRow } from '../../../src/scan/prepare/roll.ts';
import { optionsOf, randomBalls, rolledProjections, turn } from './rolledScans.js';
import { largestGap, load, npy, openVolume, readRows, said } from './scans.js';

const BASE = {
  rows: 56,
  bins: 64,
  anglesDeg: turn(40),
  distance: 140,
  centre: 33.2,
  centreRow: 29,
};
const BODY = randomBalls(3, 24);
const ABOVE = randomBalls(1, 10, { z: 15 }).map((ball) => ({ ...ball, x: ball.x + 6 }));
const SHORT = turn(48, 212);

function scanOf(changes, balls = BODY) {
  const scan = { ...BASE, ...changes };
  const values = rolledProjections(scan, balls);
  const file = npy('p.npy', values, [scan.anglesDeg.length, scan.rows, scan.bins]);
  const rowOf = (row) =>
    new Float32Array(scan.anglesDeg.length * scan.bins).map(
      (_, i) => values[(Math.floor(i / scan.bins) * scan.rows + row) * scan.bins + (i % scan.bins)],
    );
  return { scan, file, rowOf, open: (more) => openVolume(file, { ...optionsOf(scan), ...more }) };
}
const rms = (a, b) => Math.hypot(...a.map((value, i) => value - b[i])) / Math.sqrt(a.length);

describe('the centre and the roll are found', () => {
  it.each([
    ['on a noisy full turn', { roll: 1.9, sigma: 0.02 }],
    ['with nothing in the source’s plane', { roll: -1.2 }, ABOVE],
    ['in a short scan', { roll: -1.5, anglesDeg: SHORT }],
    ['in a short scan with nothing in the source’s plane', { roll: 1, anglesDeg: SHORT }, ABOVE],
    [
      'in a short scan of rods',
      { roll: 0.8, anglesDeg: SHORT },
      BODY.map((ball) => ({ ...ball, stretch: 200 })),
    ],
    [
      'on an offset detector, of a tall object',
      { roll: 1.3, centre: 10.4 },
      randomBalls(1, 40, { stretch: 4 }),
    ],
    ['in a parallel half turn', { roll: -0.7, anglesDeg: turn(48, 180), distance: 1e5 }],
    [
      'on a wide detector of oblong pixels',
      {
        roll: 1.1,
        bins: 170,
        centre: 80.7,
        rows: 40,
        centreRow: 20,
        aspect: 3,
        distance: 400,
        anglesDeg: turn(24),
      },
      randomBalls(2, 60),
    ],
  ])('%s', async (_, changes, balls) => {
    const { scan, open } = scanOf(changes, balls);
    const volume = await open();
    expect(Math.abs(volume.findings.roll.value - scan.roll)).toBeLessThan(0.1);
    expect(Math.abs(volume.source.geometry.centre - scan.centre)).toBeLessThan(0.25);
    expect(said(volume)).toMatch(/is rolled by/);
    expect(said(volume)).not.toMatch(/probably wrong|centre of rotation/);
  });
});

describe('a roll', () => {
  const tall = randomBalls(3, 24, { stretch: 4 });
  const rolled = scanOf({ roll: 2 }, tall);

  it('is undone exactly in a quadratic picture, on oblong pixels', async () => {
    const pose = { rows: 30, columns: 40, aspect: 1.5, centre: 17.3, centreRow: 12.6, rollDeg: 5 };
    const picture = (u, v) => 1 + 0.02 * u - 0.03 * v + 0.002 * u * v + 0.001 * v * v;
    const seen = (row, angle) =>
      new Float32Array(40).map((_, column) => {
        const [x, y] = [column - 17.3, (12.6 - row) * 1.5];
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        return picture(x * cos - y * sin, x * sin + y * cos);
      });
    const read = (row) => ({ sinogram: seen(row, Math.PI / 36) });
    const { sinogram } = await unrolledRow(read, 20, pose);
    expect(largestGap(sinogram.subarray(3, 37), seen(20, 0).subarray(3, 37))).toBeLessThan(1e-5);
  });

  it('is undone, in a volume and in a slice, and what left the detector is masked', async () => {
    const upright = scanOf({}, tall);
    const given = { roll: 2, centre: BASE.centre };
    const volume = await rolled.open(given);
    expect(volume.findings).toMatchObject({ roll: { origin: 'given' }, centre: { value: 33.2 } });
    const rows = await readRows(volume);
    for (const row of [6, 12, 50]) {
      const exact = upright.rowOf(row);
      expect(rms(rows[row].sinogram, exact)).toBeLessThan(0.25 * rms(rolled.rowOf(row), exact));
    }
    expect(rows[29].mask).toBeUndefined();
    // Turned clockwise, the top row leaves the detector on the left.
    expect([rows[0].mask[5], rows[0].mask[58], rows[55].mask[5], rows[55].mask[58]]).toEqual([
      0, 1, 1, 0,
    ]);
    const { scan } = await load(rolled.file, { ...optionsOf(BASE), ...given, slice: 12 });
    expect(scan.sinogram).toEqual(rows[12].sinogram);
  });

  it('moves ray weights with their pixels', async () => {
    const weights = new Float32Array(40 * 56 * 64).map((_, i) => 1 + (Math.floor(i / 64) % 56));
    const files = [rolled.file, npy('w.npy', weights, [40, 56, 64])];
    const options = { ...optionsOf(BASE), roll: 2, centre: BASE.centre, rayWeights: 'w.npy' };
    const [{ rayWeights }] = await readRows(await openVolume(files, options), [29, 30]);
    expect([rayWeights[64], rayWeights[64 + 33], rayWeights[64 + 63]]).toEqual([29, 30, 31]);
  });

  it('is found in spite of hot pixels', async () => {
    const scan = { ...BASE, roll: 1.2, anglesDeg: SHORT };
    const counts = rolledProjections(scan, BODY).map((value, i) =>
      (i % (56 * 64)) % 211 === 7 ? 60000 : Math.round(1e4 * Math.exp(-value)),
    );
    const options = { ...optionsOf(scan), values: 'counts' };
    const { findings } = await openVolume(npy('p.npy', counts, [48, 56, 64]), options);
    expect(Math.abs(findings.roll.value - 1.2)).toBeLessThan(0.1);
  });

  it('does not pass for another fan', async () => {
    const { scan, file, open } = scanOf({ roll: 1.2, anglesDeg: SHORT });
    expect(said(await load(file, optionsOf(scan)))).toMatch(/views fit a fan/);
    expect(said(await open({ roll: 1.2 }))).not.toMatch(/views fit a fan/);
  });

  it('is sought beside a whole geometry only on request', async () => {
    const { geometry } = (await rolled.open({ roll: 0, centre: BASE.centre })).source;
    expect((await openVolume(rolled.file, { geometry })).findings.roll.value).toBe(0);
    const { findings } = await openVolume(rolled.file, { geometry, roll: 'auto' });
    expect(findings.roll.value).toBeCloseTo(2, 1);
  });

  it.each([
    ['negligible', { roll: 0.2 }],
    ['absent from noisy data', { sigma: 0.05 }],
    [
      'not to be told from a round object',
      { roll: 1, centre: 31.5, sigma: 0.02 },
      [{ x: 0, y: 0, z: 0, radius: 20, value: 0.03 }],
    ],
  ])('that is %s leaves the rows as they are', async (_, changes, balls) => {
    const { open, rowOf } = scanOf(changes, balls);
    const volume = await open();
    expect(volume.findings.roll.value).toBe(0);
    expect(await readRows(volume, [20, 21])).toEqual([{ sinogram: rowOf(20) }]);
  });

  it('beyond the search is flagged, and not undone', async () => {
    const volume = await scanOf({ roll: 6 }).open();
    expect(volume.findings.roll.value).toBe(0);
    expect(said(volume)).toMatch(/roll .* at the edge of the search/);
  });

  it('is refused for a single row', async () => {
    const row = npy('s.npy', rolled.rowOf(29), [40, 64]);
    await expect(load(row, { ...optionsOf(BASE), roll: 1 })).rejects.toThrow(/single row/);
  });
});

it('takes nothing that grazes a row of a cone for a zinger', async () => {
  const specks = scanOf({ anglesDeg: turn(36) }, randomBalls(6, 24).slice(1));
  const volume = await specks.open({ roll: 0 });
  expect((await readRows(volume)).filter(({ mask }) => mask)).toEqual([]);
  expect(volume.warnings).toEqual([]);
});

it('does not judge a cone’s angles by a row that grazes the object', async () => {
  const balls = randomBalls(1, 12.16, { z: 13.376 }).map((ball) => ({
    ...ball,
    x: ball.x + 4.864,
  }));
  const scan = { rows: 54, centreRow: 29.8, distance: 128, anglesDeg: turn(90), roll: -1.25 };
  const { file, scan: whole } = scanOf(scan, balls);
  expect(said(await load(file, optionsOf(whole)))).not.toMatch(/probably wrong/);
});
