/** The phantoms of volumes, as sums of ellipsoids in the cube [−1, 1]³, with z up. */
import { direction } from '../geometry.ts';
import type { Ellipse } from './ellipses.ts';

/** An even ellipse, widened by the half-axis `c` along z. It is turned about that axis only. */
export interface Ellipsoid extends Omit<Ellipse, 'rise'> {
  z: number;
  c: number;
}

/**
 * Kak and Slaney's head (Principles of Computerized Tomographic Imaging, p. 102), with the ten
 * values of the flat one. The plane z = −0.25 holds most of its details.
 */
export function sheppLoganHead(): Ellipsoid[] {
  return [
    [1, 0, 0, 0, 0.69, 0.92, 0.9, 0],
    [-0.8, 0, 0, 0, 0.6624, 0.874, 0.88, 0],
    [-0.2, -0.22, 0, -0.25, 0.41, 0.16, 0.21, 108],
    [-0.2, 0.22, 0, -0.25, 0.31, 0.11, 0.22, 72],
    [0.1, 0, 0.35, -0.25, 0.21, 0.25, 0.5, 0],
    [0.1, 0, 0.1, -0.25, 0.046, 0.046, 0.046, 0],
    [0.1, -0.08, -0.65, -0.25, 0.046, 0.023, 0.02, 0],
    [0.1, 0.06, -0.65, -0.25, 0.046, 0.023, 0.02, 90],
    [0.1, 0.06, -0.105, 0.625, 0.056, 0.04, 0.1, 90],
    [0.1, 0, 0.1, 0.625, 0.056, 0.056, 0.1, 0],
  ].map(([value, x, y, z, a, b, c, angleDeg]) => ({ value, x, y, z, a, b, c, angleDeg }));
}

/** Lines along x through a voxel, in each of y and z. Along x the voxel's share is exact. */
const LINES = 4;

/** A size³ volume in which each voxel holds the mean of what it covers. */
export function voxelise(ellipsoids: readonly Ellipsoid[], size: number) {
  const volume = new Float32Array(size ** 3);
  const slice = new Float64Array(size * size);
  const coordinate = (line: number) => 1 - (2 * line + 1) / (LINES * size);
  for (let k = 0; k < size; k++) {
    slice.fill(0);
    for (const { value, x, y, z, a, b, c, angleDeg } of ellipsoids) {
      // The surface is xx·dx² + 2·xy·dx·dy + yy·dy² + (dz/c)² = 1, and xx·yy − xy² = 1/(ab)².
      const [cos, sin] = direction(angleDeg);
      const xx = (cos / a) ** 2 + (sin / b) ** 2;
      const xy = cos * sin * (a ** -2 - b ** -2);
      for (let level = k * LINES; level < (k + 1) * LINES; level++) {
        const section = 1 - ((coordinate(level) - z) / c) ** 2;
        for (let line = 0; line < LINES * size && section > 0; line++) {
          const dy = coordinate(line) - y;
          const square = xx * section - (dy / (a * b)) ** 2;
          if (square <= 0) continue;
          const middle = ((x - (xy * dy) / xx + 1) * size) / 2;
          const half = ((Math.sqrt(square) / xx) * size) / 2;
          const [from, to] = [Math.max(0, middle - half), Math.min(size, middle + half)];
          const start = Math.floor(line / LINES) * size;
          for (let column = Math.floor(from); column < to; column++)
            slice[start + column] += value * (Math.min(to, column + 1) - Math.max(from, column));
        }
      }
    }
    // 1 − 0.8 − 0.2 rounds to just below zero.
    for (let i = 0; i < slice.length; i++)
      volume[k * slice.length + i] = Math.max(0, slice[i]) / LINES ** 2;
  }
  return volume;
}
