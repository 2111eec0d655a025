import {
  addRelativeNoise,
  applyForward,
  createProjector,
  drawPhantom,
  equispacedAngles,
} from '../../dist/node/index.js';

/** As in geometries.js, which plain Node cannot load as it imports the source. */
export const square = (size, views, rest) => ({
  beam: 'parallel',
  width: size,
  height: size,
  pixelSize: 1,
  bins: size,
  binSize: 1,
  anglesDeg: equispacedAngles(views),
  ...rest,
});

/**
 * A phantom's scan with `percent` noise, made on pixels of half the size so that no model fits it
 * exactly. With a `zoom` above 1 the phantom is wider than the image. `changes` go into the geometry.
 */
export function objectScan(phantom, size, views, options = {}) {
  const { rangeDeg = 180, percent = 1, zoom = 1, ...changes } = options;
  const anglesDeg = equispacedAngles(views, 7, 7 + rangeDeg);
  const geometry = square(size, views, { anglesDeg, ...changes });
  const fine = { ...geometry, width: 2 * size, height: 2 * size, pixelSize: zoom / 2 };
  const clean = applyForward(createProjector(fine, 'strip'), drawPhantom(phantom, 2 * size));
  return { geometry, sinogram: addRelativeNoise(clean, percent / 100, 5) };
}

export const fanOf = (sourceOrigin) => ({
  beam: 'fan',
  sourceOrigin,
  sourceDetector: 2 * sourceOrigin,
  binSize: 2.2,
});

/** The scan as emission counts, with `most` in the brightest bin before they are rounded. */
export function asCounts({ geometry, sinogram }, most) {
  const peak = sinogram.reduce((a, b) => Math.max(a, b));
  return { geometry, sinogram: sinogram.map((z) => Math.round(Math.max(0, (most * z) / peak))) };
}

export function withRayWeights(scan) {
  const peak = scan.sinogram.reduce((a, b) => Math.max(a, b));
  return { ...scan, rayWeights: scan.sinogram.map((z) => Math.exp((-3 * z) / peak)) };
}

export function withDeadBins(scan, dead) {
  const { bins } = scan.geometry;
  return { ...scan, mask: Uint8Array.from(scan.sinogram, (_, i) => !dead.includes(i % bins)) };
}
