import type { Measurements } from '../../core/scan.ts';
import { inverse } from '../prepare/reduce.ts';

/** Neighbouring rows as one, by the rules of `reduce` for columns. Emission `counts` are summed. */
export function binRows(rows: Measurements[], counts: boolean): Measurements {
  const [{ sinogram, rayWeights, exposure }] = rows;
  if (rows.length === 1) return rows[0];
  const { length } = sinogram;
  const share = 1 / rows.length;
  function sum(size: number, weight: number, of: (row: Measurements) => ArrayLike<number>) {
    const sums = new Float32Array(size);
    for (const row of rows) addTo(sums, of(row), weight);
    return sums;
  }
  const data: Measurements = { sinogram: sum(length, counts ? 1 : share, (row) => row.sinogram) };
  if (rows.some((row) => row.mask)) {
    const measured = sum(length, 1, (row) => row.mask ?? new Uint8Array(length).fill(1));
    const mask = new Uint8Array(measured.map((count) => Math.round(count / rows.length)));
    if (mask.includes(0)) data.mask = mask;
  }
  if (rayWeights) data.rayWeights = inverse(sum(length, share, (row) => inverse(row.rayWeights!)));
  if (exposure) data.exposure = { ...exposure };
  if (exposure?.openBeam) {
    const openBeam = sum(exposure.openBeam.length, share, (row) => row.exposure!.openBeam!);
    data.exposure = { ...exposure, openBeam };
  }
  return data;
}

function addTo(sums: Float32Array, values: ArrayLike<number>, weight: number): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * values[i];
}
