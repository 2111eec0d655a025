import {
  addGaussianNoise,
  addRelativeNoise,
  applyForward,
  createProjector,
  drawPhantom,
  goldenAngles,
  reconstruct,
} from '../../dist/node/index.js';
import { square } from '../support/objectScans.js';

/** Shepp-Logan on as many bins as pixels, with the noise σ = 0.15 or a `percent` of the norm. */
export function simulate(size, views, { percent, ...changes } = {}) {
  const geometry = square(size, views, changes);
  const truth = drawPhantom('shepp-logan', size);
  const clean = applyForward(createProjector(geometry, 'strip'), truth);
  return {
    geometry,
    truth,
    sinogram: percent
      ? addRelativeNoise(clean, percent / 100, 1)
      : addGaussianNoise(clean, 0.15, 1),
  };
}

/** A fan with no symmetry: a full turn of unevenly spaced views, and the axis 7.3 bins off centre. */
export const unevenFan = (size, views) => ({
  beam: 'fan',
  sourceOrigin: 2 * size,
  sourceDetector: 4 * size,
  binSize: 2.2,
  centre: (size - 1) / 2 + 7.3,
  anglesDeg: goldenAngles(views, 360),
});

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of a whole iteration, with its objective, after two to warm up. */
export async function iterationMs(scan, count, settings = {}, options = {}) {
  const { curve } = await reconstruct(
    scan,
    { ...settings, iterations: count + 2, tolerance: 0 },
    options,
  );
  return median(curve.slice(2).map(({ seconds }, i) => 1000 * (seconds - curve[i + 1].seconds)));
}

/** Prints rows of like objects as a Markdown table. */
export function table(title, rows) {
  const text = (cell) =>
    String(
      typeof cell === 'number' && !Number.isInteger(cell) ? Number(cell.toPrecision(3)) : cell,
    );
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(text))];
  const widths = lines[0].map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(`\n${title}\n`);
  for (const line of lines)
    console.log(`| ${line.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
}
