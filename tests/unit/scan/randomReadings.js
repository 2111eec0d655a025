/** Seeded scans of many kinds, each with the options that read it rightly. */
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { drawCounts } from '../../../src/core/noise.ts';
import { projectEllipses } from '../../../src/core/phantoms/lineIntegrals.ts';
import { phantomEllipses, PHANTOMS } from '../../../src/core/phantoms/phantoms.ts';
import { createRandom } from '../../../src/core/random.ts';
import { extent } from '../../../src/core/vector.ts';
import { npy } from './scans.js';

function dice(seed) {
  const random = createRandom(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const pick = (...some) => some[Math.floor(random.uniform() * some.length)];
  return { ...random, between, pick };
}

function randomObject({ between, pick }) {
  const blob = (value, reach, least, most) => {
    const [radius, angle] = [reach * Math.sqrt(between(0, 1)), between(0, 2 * Math.PI)];
    const [x, y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const [a, b] = [between(least, most), between(least, most)];
    return { value, x, y, a, b, angleDeg: between(0, 180) };
  };
  const some = (count, make) => Array.from({ length: Math.round(count) }, make);
  const disc = (value, a) => ({ value, x: 0, y: 0, a, b: a, angleDeg: 0 });
  const grains = () => some(between(2, 12), () => blob(between(0.3, 2), 0.6, 0.04, 0.25));
  return pick(
    () => phantomEllipses(pick(...PHANTOMS)),
    () => [blob(1, 0.2, 0.4, 0.8), ...grains()],
    () => [blob(1, 0.2, 0.4, 0.8), ...grains()],
    grains,
    () => [disc(0.5, 0.9), ...some(3, () => blob(10, 0.8, 0.01, 0.02))],
    () => [disc(1, 0.95), disc(-1, 0.85), ...grains()],
  )();
}

/** Whatever `fixed` does not set is drawn: `turn`, `fan`, `fill`, `values`, `rows` and so on. */
export function randomScan(seed, fixed = {}) {
  const random = dice(seed);
  const { between, pick, normal } = random;
  const drawn = {
    bins: Math.round(between(48, 200)),
    views: pick(12, 20, 30, 45, 60, 90, 120, 180, 240),
    turn: pick(180, 180, 180, 360, 360, 360, 120, 150, 220),
    inclusive: pick(false, false, true),
    golden: pick(false, false, false, false, true),
    /** The tangent of half the fan's angle. */
    fan: pick(0, 0, between(0.05, 0.45)),
    /** The object's width over the detector's. */
    fill: pick(between(0.4, 0.9), between(0.7, 0.9), between(0.7, 0.9), between(1, 2)),
    offCentre: pick(0, between(-0.05, 0.05)),
    values: pick('line-integrals', 'line-integrals', 'counts', 'counts', 'emission'),
    noise: pick(0, 0.003, 0.01, 0.03, 0.1),
    hardening: pick(0, 0, 0.15),
    stripes: pick(0, 0, 0.01),
    flicker: pick(0, 0, 0.005),
    rows: pick(1, 1, 1, 1, 3, 24),
    ...fixed,
  };
  const { bins, views, turn, inclusive, fan, values, noise, rows } = drawn;
  const anglesDeg = drawn.golden
    ? goldenAngles(views, turn)
    : equispacedAngles(views, 0, turn, inclusive);
  const distance = bins / 2 / fan;
  const beam = fan ? { sourceOrigin: distance / 2, sourceDetector: distance, binSize: 1 } : {};
  const centre = (bins - 1) / 2 + drawn.offCentre * bins;
  const geometry = { beam: fan ? 'fan' : 'parallel', bins, binSize: 1, anglesDeg, centre, ...beam };
  const unit = Math.min((drawn.fill * bins) / (fan ? 4 : 2) / Math.hypot(1, fan), 0.4 * distance);
  const [upper, lower] = [0, 1].map(() => projectEllipses(randomObject(random), unit, geometry));
  const peak = Math.max(extent(upper)[1], rows > 1 ? extent(lower)[1] : 0);
  const depth = between(0.5, 3);
  const stripes = Array.from({ length: bins }, () => drawn.stripes * normal());
  const flicker = anglesDeg.map(() => drawn.flicker * normal());
  const photons = 1 / Math.max(noise, 0.004) ** 2;

  const means = new Float32Array(views * rows * bins).map((_, i) => {
    const [view, row, bin] = [Math.floor(i / bins / rows), Math.floor(i / bins) % rows, i % bins];
    const path = (row < 0.7 * rows ? upper : lower)[view * bins + bin] / peak;
    const bent = path * (1 - drawn.hardening * path);
    if (values === 'emission') return photons * Math.max(0, bent) * (1 + stripes[bin]);
    const integral = depth * (bent + stripes[bin] + flicker[view]);
    return values === 'counts'
      ? 4 * photons * Math.exp(-integral)
      : integral + depth * noise * normal();
  });
  const data = values === 'line-integrals' ? means : drawCounts(means, seed);
  const shape = rows > 1 ? [views, rows, bins] : [views, bins];
  const flat = npy('flat.npy', new Float32Array(rows * bins).fill(4 * photons), [rows, bins]);
  const sources = [
    npy('scan.npy', data, shape),
    ...(values === 'counts' && pick(0, 1) ? [flat] : []),
  ];
  const angles = drawn.golden ? anglesDeg : { start: 0, end: turn, inclusive };
  const options = { angles, ...beam, ...(values === 'emission' && { values }) };
  return { drawn, data, shape, sources, options, centre };
}
