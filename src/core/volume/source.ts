/** A volume's data, read one detector row at a time, as they need not fit in memory. */
import type { Measurements, VolumeScan } from '../scan.ts';
import type { Span } from '../space.ts';
import { rowsOf, type VolumeGeometry } from './geometry.ts';

export interface VolumeSource {
  /** Of the whole volume. Slices and rows keep these numbers, whichever of them are asked for. */
  geometry: VolumeGeometry;
  /** Each row as a sinogram, views × bins. A row is the same whatever span it is read in. */
  rows(span: Span): AsyncIterable<Measurements>;
  /** A row that shows the object. Every automatic weight comes from it, so all slabs share them. */
  typicalRow(): Promise<number>;
  /** The object goes on past the sides of the detector or of the volume. */
  truncated: boolean;
  /** Much of the object lies below zero. Absent: the typical row tells. */
  negative?: boolean;
}

/** The source of projections that are in memory. */
export function sourceOfScan(scan: VolumeScan, truncated = false): VolumeSource {
  return {
    geometry: scan.geometry,
    async *rows([first, end]) {
      for (let row = first; row < end; row++) yield rowOfScan(scan, row);
    },
    typicalRow: async () => strongestRow(scan),
    truncated,
  };
}

export function rowOfScan(scan: VolumeScan, row: number): Measurements {
  const { geometry, sinogram, mask, rayWeights, exposure } = scan;
  const { bins, anglesDeg } = geometry;
  const rows = rowsOf(geometry);
  function copy<V extends Float32Array | Uint8Array>(all: V, out: V): V {
    for (let view = 0; view < anglesDeg.length; view++) {
      const from = (view * rows + row) * bins;
      out.set(all.subarray(from, from + bins), view * bins);
    }
    return out;
  }
  const length = anglesDeg.length * bins;
  const beam = exposure?.openBeam;
  const openBeam = beam && beam.length > bins ? beam.slice(row * bins, (row + 1) * bins) : beam;
  return {
    sinogram: copy(sinogram, new Float32Array(length)),
    mask: mask && copy(mask, new Uint8Array(length)),
    rayWeights: rayWeights && copy(rayWeights, new Float32Array(length)),
    exposure: exposure && { ...exposure, openBeam },
  };
}

/** The row with the most energy. */
export function strongestRow({ geometry, sinogram, mask }: VolumeScan): number {
  const energies = new Float64Array(rowsOf(geometry));
  for (let start = 0, line = 0; start < sinogram.length; start += geometry.bins, line++) {
    let energy = 0;
    for (let i = start; i < start + geometry.bins; i++) {
      if (mask?.[i] !== 0) energy += sinogram[i] * sinogram[i];
    }
    energies[line % energies.length] += energy;
  }
  return Math.max(0, energies.indexOf(Math.max(...energies)));
}
