import { direction } from '../../../src/core/geometry.ts';

/** Discs as [value, x, y, radius], within the unit circle and with no symmetry. */
export const DISCS = [
  [1, 0.05, 0.1, 0.7],
  [1.5, -0.25, 0.4, 0.14],
  [-0.6, 0.35, -0.05, 0.18],
];

/** Line integrals of discs whose coordinates are multiplied by `unit`, four rays to a bin. */
export function projectDiscs(geometry, unit = 1, discs = DISCS) {
  const { anglesDeg, bins, binSize, sourceOrigin, sourceDetector, beam } = geometry;
  const centre = geometry.centre ?? (bins - 1) / 2;
  const sinogram = new Float32Array(anglesDeg.length * bins);
  anglesDeg.forEach((angle, view) => {
    const [cos, sin] = direction(angle);
    for (let ray = 0; ray < 4 * bins; ray++) {
      const u = ((ray + 0.5) / 4 - 0.5 - centre) * binSize;
      for (const [value, x, y, radius] of discs) {
        const [across, along] = [unit * (x * cos + y * sin), unit * (y * cos - x * sin)];
        const slope = u / sourceDetector;
        const distance =
          beam === 'fan'
            ? (across - slope * (sourceOrigin + along)) / Math.hypot(1, slope)
            : across - u;
        sinogram[view * bins + (ray >> 2)] +=
          (value / 2) * Math.sqrt(Math.max(0, (unit * radius) ** 2 - distance ** 2));
      }
    }
  });
  return sinogram;
}

/** The pixels' values, with x and y in units of `unit`. */
export function pixelsOf(image, { width, height, pixelSize }, unit = 1) {
  return Array.from(image, (value, i) => {
    const x = (((i % width) - (width - 1) / 2) * pixelSize) / unit;
    const y = (((height - 1) / 2 - Math.floor(i / width)) * pixelSize) / unit;
    return { value, x, y, r: Math.hypot(x, y) };
  });
}

export const meanOf = (pixels) => pixels.reduce((sum, { value }) => sum + value, 0) / pixels.length;

/** The root mean square error within `radius` of the axis, away from the discs' edges. */
export function errorToDiscs(image, geometry, unit = 1, radius = 0.95, discs = DISCS) {
  const margin = (2.5 * geometry.pixelSize) / unit;
  const errors = pixelsOf(image, geometry, unit).flatMap(({ value, x, y, r }) => {
    const depths = discs.map(([, cx, cy, size]) => size - Math.hypot(x - cx, y - cy));
    if (r > radius || depths.some((depth) => Math.abs(depth) < margin)) return [];
    return [
      { value: (value - discs.reduce((sum, [v], k) => sum + (depths[k] > 0 ? v : 0), 0)) ** 2 },
    ];
  });
  return Math.sqrt(meanOf(errors));
}
