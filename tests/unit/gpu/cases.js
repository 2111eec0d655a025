import { square } from '../../support/geometries.js';

const ALONG_EDGES = [0, 45, 90, 135, 180, 270, 0.01, 89.999, 1e-5];
const fan = (sourceOrigin, sourceDetector) => ({ beam: 'fan', sourceOrigin, sourceDetector });

/** Geometries at which a float32 projector is most likely to go wrong. */
export const EDGE_GEOMETRIES = {
  'rays on pixel edges': square(8, 1, { bins: 13, anglesDeg: ALONG_EDGES }),
  'rays on edges in units that float32 rounds': square(30, 1, {
    height: 12,
    pixelSize: 0.3,
    binSize: 0.1,
    bins: 101,
    anglesDeg: ALONG_EDGES,
  }),
  'a fan whose central ray is on an edge': square(8, 1, {
    ...fan(20, 40),
    bins: 31,
    anglesDeg: ALONG_EDGES,
  }),
  'a source close to very wide bins': square(6, 7, { ...fan(5.5, 6), bins: 5, binSize: 14 }),
  'one pixel, one bin, one view': square(1, 1),
  'more lanes than the default loop limit': square(2, 1, {
    height: 1100,
    bins: 3,
    binSize: 1.5,
    anglesDeg: [0, 0.03, 80],
  }),
};
