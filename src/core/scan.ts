import type { Geometry } from './geometry.ts';
import type { AnyGeometry, VolumeGeometry } from './volume/geometry.ts';

/** The data of a reconstruction, with what is known about each value. */
export interface Measurements {
  /** Line integrals, or emission counts. */
  sinogram: Float32Array;
  /** 1 where a value counts and 0 where it is left out, whatever it holds. Absent: all count. */
  mask?: Uint8Array;
  /** For the weighted data term, which uses them as they are. Absent: they follow the counts. */
  rayWeights?: Float32Array;
  /** How the line integrals came from counts, where that is known. */
  exposure?: Exposure;
  /** The object, where it is known. */
  truth?: Float32Array;
}

/** A ray with the line integral z counted in proportion to openBeam[bin]·exp(−attenuation·z). */
export interface Exposure {
  attenuation: number;
  /** One value for each bin, or for each pixel of a volume's detector. Absent: the beam is even. */
  openBeam?: Float32Array;
}

/** A sinogram with its geometry. */
export interface Scan<G extends AnyGeometry = Geometry> extends Measurements {
  geometry: G;
}

/** Its `sinogram` is the projections, views × rows × bins. */
export type VolumeScan = Scan<VolumeGeometry>;
export type AnyScan = Scan<AnyGeometry>;
