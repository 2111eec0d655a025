/**
 * The geometry of a volume. Seen from above it is one of ../geometry.ts.
 *
 * A volume is depth × height × width, of cubic voxels of side `pixelSize`, and slice 0 is on top.
 * Projections are views × rows × bins. In a cone, slice k lies at z = (centreSlice − k)·pixelSize
 * and row i at v = (centreRow − i)·rowSize, and the source circles in the plane z = 0.
 */
import type { FanGeometry, Geometry, ParallelGeometry } from '../geometry.ts';
import type { Span } from '../space.ts';

/** A circular cone beam on a flat detector. */
export interface ConeGeometry extends Omit<FanGeometry, 'beam'> {
  beam: 'cone';
  depth: number;
  rows: number;
  rowSize: number;
  /** The row, counted from 0, that lies in the source's plane. Default (rows − 1)/2. */
  centreRow?: number;
  /** The slice that lies there, for a slab of a larger volume. Default (depth − 1)/2. */
  centreSlice?: number;
}

/** Parallel slices, one above another. Each has one row of the detector to itself. */
export interface StackGeometry extends Omit<ParallelGeometry, 'beam'> {
  beam: 'stack';
  depth: number;
}

export type VolumeGeometry = ConeGeometry | StackGeometry;
export type AnyGeometry = Geometry | VolumeGeometry;

export function isVolume(geometry: AnyGeometry): geometry is VolumeGeometry {
  return geometry.beam === 'cone' || geometry.beam === 'stack';
}

/** An image is a volume of one slice. */
export function depthOf(geometry: AnyGeometry): number {
  return isVolume(geometry) ? geometry.depth : 1;
}

export function rowsOf(geometry: AnyGeometry): number {
  return geometry.beam === 'cone' ? geometry.rows : depthOf(geometry);
}

export function centreRowOf(geometry: VolumeGeometry): number {
  return (geometry.beam === 'cone' ? geometry.centreRow : undefined) ?? (rowsOf(geometry) - 1) / 2;
}

export function centreSliceOf(geometry: VolumeGeometry): number {
  return (geometry.beam === 'cone' ? geometry.centreSlice : undefined) ?? (geometry.depth - 1) / 2;
}

/** Of the image or the volume, slowest axis first. */
export function shapeOf(geometry: AnyGeometry): number[] {
  const { width, height } = geometry;
  return isVolume(geometry) ? [geometry.depth, height, width] : [height, width];
}

/** Of the sinogram or the projections, slowest axis first. */
export function dataShapeOf(geometry: AnyGeometry): number[] {
  const { anglesDeg, bins } = geometry;
  return isVolume(geometry) ? [anglesDeg.length, rowsOf(geometry), bins] : [anglesDeg.length, bins];
}

/** The geometry seen from above: that of the source's plane. */
export function planeOf(geometry: AnyGeometry): Geometry {
  if (geometry.beam === 'stack') {
    const { depth: _, ...plane } = geometry;
    return { ...plane, beam: 'parallel' };
  }
  if (geometry.beam !== 'cone') return geometry;
  const { depth: _, rows: _r, rowSize: _s, centreRow: _c, centreSlice: _z, ...plane } = geometry;
  return { ...plane, beam: 'fan' };
}

/** How many rows high a voxel on the axis appears. */
export function rowsPerSlice(geometry: AnyGeometry): number {
  if (geometry.beam !== 'cone') return 1;
  const { pixelSize, sourceDetector, sourceOrigin, rowSize } = geometry;
  return (pixelSize * sourceDetector) / (sourceOrigin * rowSize);
}

/** The row, which need not be whole, that sees the middle of this slice on the axis. */
export function rowOfSlice(geometry: VolumeGeometry, slice: number): number {
  return centreRowOf(geometry) + (slice - centreSliceOf(geometry)) * rowsPerSlice(geometry);
}

export function sliceOfRow(geometry: VolumeGeometry, row: number): number {
  return centreSliceOf(geometry) + (row - centreRowOf(geometry)) / rowsPerSlice(geometry);
}

/**
 * These slices, as these rows see them. Slices may lie beyond the volume's own. In a stack, the two
 * spans must be the same.
 */
export function partOf<G extends VolumeGeometry>(geometry: G, slices: Span, rows: Span): G {
  const depth = slices[1] - slices[0];
  if (geometry.beam === 'stack') return { ...geometry, depth };
  return {
    ...geometry,
    depth,
    rows: rows[1] - rows[0],
    centreRow: centreRowOf(geometry) - rows[0],
    centreSlice: centreSliceOf(geometry) - slices[0],
  };
}
