import { equispacedAngles } from '../../../src/core/geometry.ts';
import { coneGeometry } from '../../support/balls.js';

const ANGLES = [0, 45, 90, 135, 180, 225, 270, 315, 0.01, 17, -112.3];

/** Oblong and off-centre in both directions. A voxel is about as large as a detector pixel. */
const cone = (changes) =>
  coneGeometry(0, {
    width: 9,
    height: 7,
    depth: 5,
    bins: 13,
    centre: 6.7,
    rows: 8,
    centreRow: 3.2,
    anglesDeg: ANGLES,
    ...changes,
  });

const stack = (changes) => ({
  beam: 'stack',
  width: 6,
  height: 8,
  depth: 3,
  pixelSize: 0.5,
  bins: 11,
  binSize: 0.5,
  anglesDeg: ANGLES,
  ...changes,
});

export const VOLUME_GEOMETRIES = {
  'an oblong cone with offsets': cone(),
  'a slab far above the source': cone({ centreSlice: 300.5, centreRow: 345 }),
  'voxels larger than detector pixels': cone({
    bins: 30,
    binSize: 0.27,
    centre: 13.1,
    rows: 17,
    rowSize: 0.22,
    centreRow: 9.4,
  }),
  'voxels smaller than detector pixels': cone({ binSize: 3.1, rowSize: 2.6, centreSlice: 0.7 }),
  'a source that almost touches the volume': cone({ sourceOrigin: 3.4, sourceDetector: 4 }),
  'a near source and very wide bins': cone({ sourceOrigin: 3.4, sourceDetector: 4, binSize: 5 }),
  'a volume that sticks out of the cone': cone({ depth: 12, bins: 5, centre: 0.4, rows: 4 }),
  'one slice': cone({ depth: 1 }),
  'one row': cone({ rows: 1, centreRow: 0.3 }),
  'one voxel, one pixel, one view': cone({
    width: 1,
    height: 1,
    depth: 1,
    bins: 1,
    centre: 0,
    rows: 1,
    centreRow: 0,
    anglesDeg: [30],
  }),
  'a stack with rays on voxel edges': stack(),
  'an off-centre stack': stack({ binSize: 0.37, centre: 3.8 }),
  // Both ways, and cut in the middle of a view and of a slice.
  'more lines than one dispatch takes': cone({
    width: 1,
    height: 41,
    depth: 51,
    bins: 3,
    centre: 1.2,
    rows: 55,
    centreRow: 25.4,
    anglesDeg: equispacedAngles(39, 1, 361),
  }),
};

/**
 * The relative error allowed against the reference. The line's weight falls to zero within 2⁻⁶ of
 * a voxel on a ray along the grid, which magnifies the rounding of that ray's position.
 */
export function toleranceOf({ beam }, kind) {
  return beam === 'stack' && kind === 'line' ? 1e-4 : 2e-5;
}

/** Its volume is small, and its projections are too large for any device. */
export const OVERSIZED = cone({ bins: 4096, rows: 4096, anglesDeg: equispacedAngles(1000) });

/** Changes to `coneGeometry` that leave few enough lines for a dispatch each. */
export const SMALL_CONE = {
  width: 6,
  height: 6,
  depth: 3,
  pixelSize: 3,
  bins: 7,
  binSize: 5,
  rows: 4,
  rowSize: 5,
  centre: 3,
  centreRow: 1.5,
};
