/** One row of the detector among all the projections. */

/** Copies a sinogram, views × bins, to its row of `projections`, views × rows × bins. */
export function putRow<V extends Float32Array | Uint8Array>(
  projections: V,
  { rows, bins }: { rows: number; bins: number },
  row: number,
  sinogram: V,
): void {
  for (let from = 0, to = row * bins; from < sinogram.length; from += bins, to += rows * bins) {
    projections.set(sinogram.subarray(from, from + bins), to);
  }
}
