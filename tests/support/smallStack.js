import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeNpy } from '../../src/io/npy.ts';
import { phantomScan } from './scans.js';

export const [VIEWS, SLICES, BINS] = [12, 4, 16];
export const { geometry, sinogram } = phantomScan(BINS, VIEWS);
export const FBP = [
  '--angles',
  '0:180',
  '--centre',
  7.5,
  '--values',
  'line-integrals',
  '--method',
  'fbp',
];

/** Writes a file, with its folders, and gives its path. */
export function put(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

/** Views × slices × bins. Each slice is the one sinogram times its gain. */
export function stackValues(gains = [1, 2, 3, 4]) {
  return new Float32Array(VIEWS * SLICES * BINS).map((_, i) => {
    const row = Math.floor(i / BINS);
    return gains[row % SLICES] * sinogram[Math.floor(row / SLICES) * BINS + (i % BINS)];
  });
}

export const stackNpy = (gains) => encodeNpy(stackValues(gains), [VIEWS, SLICES, BINS]);
export const sinogramNpy = () => encodeNpy(sinogram, [VIEWS, BINS]);
