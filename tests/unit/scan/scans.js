import { zipSync } from 'fflate';
import { equispacedAngles } from '../../../src/core/geometry.ts';
import { rowsOf } from '../../../src/core/volume/geometry.ts';
import { encodeNpy } from '../../../src/io/npy.ts';
import { bytesSource } from '../../../src/io/source.ts';
import { openScan } from '../../../src/scan/importScan.ts';
import { noise, square } from '../../support/geometries.js';
import { projectDiscs } from '../fbp/discs.js';

export const npy = (name, values, shape = [values.length]) =>
  bytesSource(name, encodeNpy(Float32Array.from(values), shape));
export const text = (name, content) => bytesSource(name, new TextEncoder().encode(content));

/** `arrays` maps each name to [values, shape]. */
export function npz(name, arrays) {
  const entries = Object.entries(arrays).map(([key, [values, shape = [values.length]]]) => [
    `${key}.npy`,
    encodeNpy(Float32Array.from(values), shape),
  ]);
  return bytesSource(name, zipSync(Object.fromEntries(entries), { level: 0 }));
}

async function once(method, sources, options) {
  const reader = await openScan([sources].flat());
  try {
    return await reader[method](options);
  } finally {
    reader.close();
  }
}
export const load = (sources, options) => once('load', sources, options);
export const inspect = (sources, options) => once('describe', sources, options);
/** The reader is left open, as the volume's rows are read later. */
export const openVolume = async (sources, options, room) =>
  (await openScan([sources].flat())).volume(options, room);

export async function readRows({ source }, span = [0, rowsOf(source.geometry)]) {
  const rows = [];
  for await (const row of source.rows(span)) rows.push(row);
  return rows;
}

export const HALF_TURN = { angles: { start: 0, end: 180 } };

/** Discs with line integrals up to about 2. `fill` is the unit circle's share of the detector. */
export function simulate({
  bins = 91,
  angles = equispacedAngles(60),
  fill = 0.9,
  sigma = 0,
  discs,
  ...rest
} = {}) {
  const geometry = square(bins, 1, { anglesDeg: angles, ...rest });
  const unit = (fill * bins) / 2;
  const errors = noise(bins * angles.length, 5);
  const values = projectDiscs(geometry, unit, discs).map(
    (value, i) => value / unit + sigma * errors[i],
  );
  const shape = [angles.length, bins];
  return { geometry, values, shape, unit, source: npy('scan.npy', values, shape) };
}

/** A row-major array with its axes put in the given order. */
export function permute(values, shape, order) {
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const permuted = values.map((_, i) => {
    let from = 0;
    for (const axis of order.toReversed()) {
      from += (i % shape[axis]) * strides[axis];
      i = Math.floor(i / shape[axis]);
    }
    return values[from];
  });
  return [permuted, order.map((axis) => shape[axis])];
}

export const largestGap = (a, b) =>
  a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i])), 0);
export const said = ({ warnings }) => warnings.join('\n');
