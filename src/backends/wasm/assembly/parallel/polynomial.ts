// One piece of a parallel-beam footprint, value + slope·t + curve·t², and the shapes it is made of.

export let value: f64 = 0;
export let slope: f64 = 0;
export let curve: f64 = 0;

export function clearPolynomial(): void {
  value = slope = curve = 0;
}

/** Adds, about t, `factor` times max(t, 0) averaged over a window. */
export function addSoftRamp(t: f64, window: f64, factor: f64): void {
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

/** Adds, about s, a symmetric trapezoid of height `top`. */
export function addTrapezoid(s: f64, reach: f64, flank: f64, top: f64): void {
  const inside = reach - abs(s);
  if (inside > flank) {
    value += top;
  } else if (inside > 0) {
    value += (top * inside) / flank;
    slope += (s > 0 ? -top : top) / flank;
  }
}
