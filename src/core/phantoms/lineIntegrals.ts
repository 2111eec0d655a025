/**
 * Line integrals of ellipses, averaged over each bin, with no pixels involved.
 *
 * The ray through detector position u is n(u)·p = s(u), with n and s affine in u for both beams.
 * Its chord is 2ab·|n|/W·√(W − T²), where W = a²(n·e₁)² + b²(n·e₂)² and T = s − n·centre. W − T²
 * is a downward parabola in u, so the root is a half circle and integrates in closed form.
 */
import { centreOf, direction, sinogramLength, type Geometry } from '../geometry.ts';
import type { Ellipse } from './ellipses.ts';

/**
 * |n|/W is constant in parallel beam. In a fan it is taken at the centroid of pieces at most this
 * many radians wide, which is exact to float32.
 */
const FAN_PIECE = 5e-4;

/** `unit` is the length, in the geometry's unit, of 1 in the ellipses' coordinates. */
export function projectEllipses(ellipses: readonly Ellipse[], unit: number, geometry: Geometry) {
  const sinogram = new Float32Array(sinogramLength(geometry));
  const row = new Float64Array(geometry.bins);
  geometry.anglesDeg.forEach((angleDeg, view) => {
    row.fill(0);
    for (const ellipse of ellipses) addShadow(row, ellipse, unit, geometry, angleDeg);
    sinogram.set(row, view * geometry.bins);
  });
  return sinogram;
}

function addShadow(
  row: Float64Array,
  ellipse: Ellipse,
  unit: number,
  geometry: Geometry,
  angleDeg: number,
): void {
  const { bins, binSize } = geometry;
  const fan = geometry.beam === 'fan' ? geometry : undefined;
  const [a, b] = [ellipse.a * unit, ellipse.b * unit];
  const [cos, sin] = direction(angleDeg);
  const across = (ellipse.x * cos + ellipse.y * sin) * unit;
  const along = (ellipse.y * cos - ellipse.x * sin) * unit;
  const [c, s] = direction(angleDeg - ellipse.angleDeg);
  const tilt = fan ? 1 / fan.sourceDetector : 0;
  // W = w0 + 2·w1·u + w2·u² and T = rate·u − across.
  const w0 = (a * c) ** 2 + (b * s) ** 2;
  const w1 = (a * a - b * b) * c * s * tilt;
  const w2 = ((a * s) ** 2 + (b * c) ** 2) * tilt * tilt;
  const rate = fan ? (fan.sourceOrigin + along) * tilt : 1;
  // W − T² = bend·(half² − (u − middle)²).
  const bend = rate * rate - w2;
  const middle = (w1 + rate * across) / bend;
  const half = Math.sqrt(middle * middle + (w0 - across * across) / bend);
  const factor = (2 * a * b * Math.sqrt(bend) * half * half) / binSize;

  const centre = centreOf(geometry);
  const onCircle = (bin: number) =>
    Math.max(-1, Math.min(1, ((bin - centre) * binSize - middle) / half));
  const pieces = Math.max(1, Math.ceil((binSize * tilt) / FAN_PIECE));
  const first = Math.max(0, Math.round(centre + (middle - half) / binSize));
  const last = Math.min(bins - 1, Math.round(centre + (middle + half) / binSize));
  let before = halfCircleUpTo(onCircle(first - 0.5));
  for (let bin = first; bin <= last; bin++) {
    for (let piece = 1; piece <= pieces; piece++) {
      const after = halfCircleUpTo(onCircle(bin - 0.5 + piece / pieces));
      const area = after.area - before.area;
      if (area > 0) {
        const u = middle + (half * (after.moment - before.moment)) / area;
        const w = w0 + u * (2 * w1 + u * w2);
        // A linear function's mean over a chord is its value at the chord's middle.
        const onAxis = (a * (c + s * u * tilt) * (rate * u - across)) / w;
        const value = ellipse.value + (ellipse.rise ?? 0) * onAxis;
        row[bin] += (value * factor * area * Math.sqrt(1 + (u * tilt) ** 2)) / w;
      }
      before = after;
    }
  }
}

/** Antiderivatives of √(1 − t²) and of t·√(1 − t²). */
function halfCircleUpTo(t: number) {
  const height = Math.sqrt(1 - t * t);
  return { area: (t * height + Math.asin(t)) / 2, moment: -(height * height * height) / 3 };
}
