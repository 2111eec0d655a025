/** Cone-beam scans of balls, with exact line integrals. Nothing here uses the product's code. */

/** Oblong, with the axis and the source's plane off the detector's centre. */
export function coneGeometry(views = 24, changes = {}) {
  return {
    beam: 'cone',
    width: 40,
    height: 34,
    depth: 28,
    pixelSize: 0.5,
    bins: 52,
    binSize: 0.9,
    centre: 27.2,
    rows: 40,
    rowSize: 0.8,
    centreRow: 18.3,
    sourceOrigin: 60,
    sourceDetector: 110,
    anglesDeg: Array.from({ length: views }, (_, i) => 3 + (360 * i) / views),
    ...changes,
  };
}

/** Centres and radii are in the geometry's unit. `stretch` makes one that many times as tall. */
export const BALLS = [
  { x: 0.5, y: -0.3, z: 0.2, radius: 6, value: 0.02 },
  { x: 2.5, y: 1, z: 2.5, radius: 1.8, value: 0.03 },
  { x: -2, y: -2, z: -2, radius: 2.2, value: -0.012 },
];

/** Views × rows × bins: the mean over `fine` × `fine` rays in each detector pixel. */
export function ballProjections(geometry, balls = BALLS, fine = 2) {
  const { bins, rows, binSize, rowSize, sourceOrigin, sourceDetector, anglesDeg } = geometry;
  const { centre = (bins - 1) / 2, centreRow = (rows - 1) / 2 } = geometry;
  const out = new Float32Array(anglesDeg.length * rows * bins);
  anglesDeg.forEach((angle, view) => {
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    for (const { x, y, z, radius, value, stretch = 1 } of balls) {
      // From the source: along the detector, along the central ray, and up.
      const [a, b, c] = [x * cos + y * sin, sourceOrigin + y * cos - x * sin, z / stretch];
      for (let i = 0; i < rows * fine; i++) {
        const v = (centreRow - ((i + 0.5) / fine - 0.5)) * rowSize;
        for (let j = 0; j < bins * fine; j++) {
          const u = ((j + 0.5) / fine - 0.5 - centre) * binSize;
          const square = u * u + sourceDetector ** 2 + (v / stretch) ** 2;
          const along = u * a + sourceDetector * b + (v / stretch) * c;
          const inside = radius ** 2 - (a * a + b * b + c * c - along ** 2 / square);
          if (inside <= 0) continue;
          const chord = 2 * Math.sqrt((inside * (u * u + sourceDetector ** 2 + v * v)) / square);
          out[(view * rows + Math.floor(i / fine)) * bins + Math.floor(j / fine)] +=
            (value * chord) / fine ** 2;
        }
      }
    }
  });
  return out;
}

/** Depth × height × width: the mean over `fine`³ points in each voxel. */
export function ballVolume({ width, height, depth, pixelSize }, balls = BALLS, fine = 3) {
  const out = new Float32Array(depth * height * width);
  const at = (index, count) => ((index + 0.5) / fine - count / 2) * pixelSize;
  for (const { x, y, z, radius, value, stretch = 1 } of balls) {
    for (let k = 0; k < depth * fine; k++) {
      for (let i = 0; i < height * fine; i++) {
        const left = radius ** 2 - ((-at(k, depth) - z) / stretch) ** 2 - (-at(i, height) - y) ** 2;
        const line = (Math.floor(k / fine) * height + Math.floor(i / fine)) * width;
        for (let j = 0; j < width * fine && left > 0; j++) {
          if ((at(j, width) - x) ** 2 < left) out[line + Math.floor(j / fine)] += value / fine ** 3;
        }
      }
    }
  }
  return out;
}
