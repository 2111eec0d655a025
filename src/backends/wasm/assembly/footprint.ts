// A parallel-beam footprint as a piecewise polynomial of the distance from pixel to bin, in bins.
// `long` and `short` are the two sides of the pixel's shadow. See core/operators/footprint.ts.
import { density, JOSEPH, LINE, PIXEL, pixelSize, STRIP } from './scene';

/** The polynomial that `expand` found: value + slope·t + curve·t². */
export let value: f64 = 0;
export let slope: f64 = 0;
export let curve: f64 = 0;

/** The footprint is zero beyond this distance. */
export function reachOf(kernel: i32, long: f64, short: f64): f64 {
  if (kernel === STRIP) return (long + short + 1) / 2;
  if (kernel === LINE) return (long + short) / 2;
  return kernel === JOSEPH ? long : 1;
}

/** Up to sign and whole bins, the polynomial changes only here and at the reach. */
export function innerKnotOf(kernel: i32, long: f64, short: f64): f64 {
  if (kernel === STRIP) return (long - short + 1) / 2;
  return kernel === LINE ? (long - short) / 2 : 0;
}

/** Expands the footprint about the distance s, which lies between two knots. */
export function expand(kernel: i32, long: f64, short: f64, s: f64): void {
  value = slope = curve = 0;
  const area = pixelSize * density;
  if (kernel === STRIP) {
    addSoftRamp(s + 0.5 + long / 2, short, area / long);
    addSoftRamp(s + 0.5 - long / 2, short, -area / long);
    addSoftRamp(s - 0.5 + long / 2, short, -area / long);
    addSoftRamp(s - 0.5 - long / 2, short, area / long);
  } else if (kernel === LINE) {
    setTrapezoid(s, (long + short) / 2, short, area / long);
  } else if (kernel === JOSEPH) {
    setTrapezoid(s, long, long, area / long);
  } else {
    setTrapezoid(s, 1, 1, kernel === PIXEL ? area : 1);
  }
}

function addSoftRamp(t: f64, window: f64, factor: f64): void {
  const inside = t + window / 2;
  if (inside >= window) {
    value += factor * t;
    slope += factor;
  } else if (inside > 0) {
    value += (factor * inside * inside) / (2 * window);
    slope += (factor * inside) / window;
    curve += factor / (2 * window);
  }
}

function setTrapezoid(s: f64, reach: f64, flank: f64, top: f64): void {
  const inside = reach - abs(s);
  if (inside > flank) {
    value = top;
  } else if (inside > 0) {
    value = (top * inside) / flank;
    slope = (s > 0 ? -top : top) / flank;
  }
}
