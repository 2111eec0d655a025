/** Scans of balls on a rolled detector. Lengths are in bins at the axis. Nothing here uses the product's code. */

/** Numbers from 0 to 1. */
export function randomFrom(seed) {
  let state = 1 + 7919 * seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 5; i++) next();
  return next;
}

/** A body with `count` features, within `radius` of the axis and about the height `z`. */
export function randomBalls(seed, radius, { z = 0, stretch = 1, count = 7 } = {}) {
  const random = randomFrom(seed);
  const signed = (reach) => (2 * random() - 1) * reach * radius;
  const body = { x: signed(0.08), y: signed(0.08), z, radius: 0.87 * radius, stretch };
  const features = Array.from({ length: count }, () => ({
    x: signed(0.45),
    y: signed(0.45),
    z: z + signed(0.55) * Math.min(stretch, 1.5),
    radius: radius * (0.08 + 0.17 * random()),
    value: (random() < 0.3 ? -0.5 : 1.2) / radius,
  }));
  return [{ ...body, value: 0.6 / radius }, ...features];
}

/**
 * Views × rows × bins, from 2 × 2 rays in each pixel. The detector passes through the axis, and a
 * `distance` of 10⁵ makes the beam parallel. With a positive roll the axis' top is in higher columns.
 */
export function rolledProjections(scan, balls) {
  const { rows, bins, anglesDeg, distance, roll = 0, aspect = 1, sigma = 0 } = scan;
  const { centre = (bins - 1) / 2, centreRow = (rows - 1) / 2 } = scan;
  const [rollCos, rollSin] = [Math.cos, Math.sin].map((wave) => wave((roll * Math.PI) / 180));
  const out = new Float32Array(anglesDeg.length * rows * bins);
  function addBall(start, [a, b, c], { radius, value, stretch = 1 }) {
    const zoom = distance / b;
    const [u0, v0] = [a * zoom, c * zoom];
    const reach = 1.25 * radius * zoom + 1;
    const span = (middle, half, count) => [
      Math.max(0, 2 * Math.floor(middle - half)),
      Math.min(2 * count, 2 * Math.ceil(middle + half + 1)),
    ];
    const [top, bottom] = span(
      centreRow - (v0 * rollCos - u0 * rollSin) / aspect,
      (reach * stretch) / aspect,
      rows,
    );
    const wide = reach * (1 + stretch * Math.abs(rollSin));
    const [left, right] = span(centre + u0 * rollCos + v0 * rollSin, wide, bins);
    const spare = radius ** 2 - (a * a + b * b + (c / stretch) ** 2);
    for (let i = top; i < bottom; i++) {
      const y = (centreRow - (i / 2 - 0.25)) * aspect;
      for (let j = left; j < right; j++) {
        const x = j / 2 - 0.25 - centre;
        const u = x * rollCos - y * rollSin;
        const v = x * rollSin + y * rollCos;
        const flat = u * u + distance * distance;
        const square = flat + (v * v) / (stretch * stretch);
        const along = u * a + distance * b + (v * c) / (stretch * stretch);
        const inside = spare + (along * along) / square;
        if (inside <= 0) continue;
        out[start + (i >> 1) * bins + (j >> 1)] +=
          (value / 2) * Math.sqrt((inside * (flat + v * v)) / square);
      }
    }
  }
  anglesDeg.forEach((angle, view) => {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((angle * Math.PI) / 180));
    for (const ball of balls) {
      const { x, y, z } = ball;
      addBall(view * rows * bins, [x * cos + y * sin, distance + y * cos - x * sin, z], ball);
    }
  });
  const random = randomFrom(99);
  for (let i = 0; sigma > 0 && i < out.length; i++)
    out[i] += 2 * sigma * (random() + random() + random() - 1.5);
  return out;
}

export const turn = (views, spanDeg = 360) =>
  Array.from({ length: views }, (_, i) => (i * spanDeg) / views);

/** The options that say all but the centre and the roll. */
export function optionsOf({ anglesDeg, distance, centreRow, aspect }) {
  const cone = distance < 1e5 && { sourceOrigin: distance, sourceDetector: distance };
  const rows = { ...(centreRow && { centreRow }), ...(aspect && { rowSize: aspect }) };
  return { angles: anglesDeg, angleUnit: 'degrees', binSize: 1, ...cone, ...rows };
}
