/** The phantoms as sums of ellipses on the square [−1, 1]², with x to the right and y up. */
import { direction } from '../geometry.ts';

export interface Ellipse {
  /** Added to everything inside. */
  value: number;
  x: number;
  y: number;
  /** The half-axes; `a` points along `angleDeg`. */
  a: number;
  b: number;
  angleDeg: number;
  /** What it adds grows by this much from its centre to the end of `a`, and falls as much to the other end. */
  rise?: number;
}

/** Shepp and Logan's head, with Toft's higher contrasts. */
export function sheppLogan(): Ellipse[] {
  return [
    [1, 0, 0, 0.69, 0.92, 0],
    [-0.8, 0, -0.0184, 0.6624, 0.874, 0],
    [-0.2, 0.22, 0, 0.11, 0.31, -18],
    [-0.2, -0.22, 0, 0.16, 0.41, 18],
    [0.1, 0, 0.35, 0.21, 0.25, 0],
    [0.1, 0, 0.1, 0.046, 0.046, 0],
    [0.1, 0, -0.1, 0.046, 0.046, 0],
    [0.1, -0.08, -0.605, 0.046, 0.023, 0],
    [0.1, 0, -0.606, 0.023, 0.023, 0],
    [0.1, 0.06, -0.605, 0.023, 0.046, 0],
  ].map(([value, x, y, a, b, angleDeg]) => ({ value, x, y, a, b, angleDeg }));
}

/**
 * Derenzo's pattern: six wedges of rods, each rod one diameter from the next. At 400 pixels the
 * rods are 24, 18, 13, 9, 6 and 4 pixels wide.
 */
export function resolutionRods(): Ellipse[] {
  const ellipses = vessel(0.6, 0.2);
  [0.12, 0.09, 0.065, 0.045, 0.03, 0.02].forEach((diameter, wedge) => {
    const pitch = 2 * diameter;
    // Sets every wedge's outermost rods equally far from the lane between two wedges.
    const apex = 0.08 + diameter;
    const depthOf = (row: number) => apex + (row * pitch * Math.sqrt(3)) / 2;
    const reachOf = (row: number) => Math.hypot(depthOf(row), row * diameter) + diameter / 2;
    for (let row = 0; reachOf(row) < 0.85; row++) {
      for (let rod = 0; rod <= row; rod++) {
        const aside = (rod - row / 2) * pitch;
        ellipses.push(disc(0.8, diameter / 2, 90 - 60 * wedge, depthOf(row), aside));
      }
    }
  });
  return ellipses;
}

/**
 * A contrast-detail pattern in a body of 0.4: three arcs of shrinking discs that stand 0.1, 0.05
 * and 0.025 above it, and inside each arc three discs as far below it.
 */
export function lowContrastDiscs(): Ellipse[] {
  const ellipses = vessel(1, 0.4);
  const ring = 0.64;
  [0.1, 0.05, 0.025].forEach((contrast, arc) => {
    const startDeg = 150 - 120 * arc;
    let along = 0;
    for (const radius of [0.13, 0.1, 0.075, 0.055, 0.038, 0.024]) {
      const angleDeg = startDeg - (((along + radius) / ring) * 180) / Math.PI;
      ellipses.push(disc(contrast, radius, angleDeg, ring));
      along += 2 * radius + 0.075;
    }
    [0.075, 0.05, 0.028].forEach((radius, i) => {
      ellipses.push(disc(-contrast, radius, startDeg - [20, 60, 92][i], 0.29));
    });
  });
  return ellipses;
}

/** Ramps in several directions, with edges between them. TV makes stairs of these, and TGV does not. */
export function slopes(): Ellipse[] {
  const body = { value: 0.4, rise: 0.3, x: 0, y: 0, a: 0.9, b: 0.82, angleDeg: 20 };
  // A flat spot of 1, which takes back the body's slope. It lies on the body's level axis.
  const spot = disc(1 - body.value, 0.05, body.angleDeg + 90, 0.73);
  return [
    body,
    { ...spot, angleDeg: body.angleDeg, rise: (-body.rise * spot.a) / body.a },
    { value: 0.15, rise: 0.35, x: -0.36, y: 0.2, a: 0.4, b: 0.28, angleDeg: 70 },
    { value: -0.1, rise: -0.4, x: 0.42, y: 0.22, a: 0.34, b: 0.26, angleDeg: -50 },
    { value: 0.2, rise: -0.3, x: 0.02, y: -0.46, a: 0.42, b: 0.2, angleDeg: 5 },
  ];
}

function vessel(wall: number, body: number): Ellipse[] {
  return [disc(wall, 0.92, 0, 0), disc(body - wall, 0.89, 0, 0)];
}

/** A disc `out` from the centre in the given direction, and `aside` to the left of that. */
function disc(value: number, radius: number, angleDeg: number, out: number, aside = 0): Ellipse {
  const [cos, sin] = direction(angleDeg);
  const [x, y] = [out * cos - aside * sin, out * sin + aside * cos];
  return { value, x, y, a: radius, b: radius, angleDeg: 0 };
}
