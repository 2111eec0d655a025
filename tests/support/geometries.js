import fc from 'fast-check';
import { equispacedAngles } from '../../src/core/geometry.ts';
import { createRandom, normalVector } from '../../src/core/random.ts';

export const square = (size, views, rest = {}) => ({
  beam: 'parallel',
  width: size,
  height: size,
  pixelSize: 1,
  bins: size,
  binSize: 1,
  anglesDeg: equispacedAngles(views),
  ...rest,
});

export const noise = (length, seed = 1) =>
  new Float32Array(normalVector(length, createRandom(seed)));

const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);

const angle = fc.oneof(between(-400, 400), fc.constantFrom(0, 45, 90, 135, 180, 270, 0.01, 89.999));

/** Small geometries of any shape, unit, centre and angles, with rays on pixel edges among them. */
export const anyGeometry = (beam) =>
  fc
    .record({
      width: fc.integer({ min: 1, max: 30 }),
      height: fc.integer({ min: 1, max: 30 }),
      pixelSize: fc.constantFrom(1, 0.15, 2 / 256, 30),
      bins: fc.integer({ min: 8, max: 50 }),
      binInPixels: fc.oneof(fc.constantFrom(1, 2, 0.5), between(0.2, 4)),
      shift: fc.oneof(fc.constantFrom(0, 0.5), between(-3, 3)),
      anglesDeg: fc.array(angle, { minLength: 1, maxLength: 7 }),
      distance: between(1, 10),
      magnification: between(1, 3),
    })
    .map(({ binInPixels, shift, distance, magnification, ...grids }) => {
      const centre = (grids.bins - 1) / 2 + shift;
      const binSize = binInPixels * grids.pixelSize;
      if (beam === 'parallel') return { beam, ...grids, binSize, centre };
      const sourceOrigin = distance * (Math.hypot(grids.width, grids.height) + 4) * grids.pixelSize;
      const sourceDetector = sourceOrigin * magnification;
      return {
        beam,
        ...grids,
        binSize: binSize * magnification,
        centre,
        sourceOrigin,
        sourceDetector,
      };
    });

/** Small cones and stacks, whose volume may stick out of the beam, or lie off the source's plane. */
export const anyVolume = (most = 14) =>
  fc
    .record({
      plane: fc.oneof({ arbitrary: anyGeometry('fan'), weight: 3 }, anyGeometry('parallel')),
      depth: fc.integer({ min: 1, max: most }),
      rows: fc.integer({ min: 1, max: most }),
      rowInBins: fc.oneof(fc.constant(1), between(0.3, 3)),
      shifts: fc.tuple(...[0, 1].map(() => fc.oneof(fc.constantFrom(0, 0.5), between(-2, 2)))),
    })
    .map(({ plane, depth, rows, rowInBins, shifts }) => {
      const sides = {
        width: Math.min(most, plane.width),
        height: Math.min(most - 1, plane.height),
        depth,
      };
      if (plane.beam === 'parallel') return { ...plane, ...sides, beam: 'stack' };
      return {
        ...plane,
        ...sides,
        beam: 'cone',
        rows,
        rowSize: rowInBins * plane.binSize,
        centreRow: (rows - 1) / 2 + (shifts[0] * rows) / 8,
        centreSlice: (depth - 1) / 2 + (shifts[1] * depth) / 8,
      };
    });
