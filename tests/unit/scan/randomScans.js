/** Seeded random scans with nothing wrong in them, and what the preparation claims to find there. */
import { equispacedAngles, goldenAngles } from '../../../src/core/geometry.ts';
import { samplePoisson } from '../../../src/core/noise.ts';
import { analyticSinogram } from '../../../src/core/phantoms/phantoms.ts';
import { createRandom } from '../../../src/core/random.ts';
import { extent } from '../../../src/core/vector.ts';
import { square } from '../../support/geometries.js';
import { projectDiscs } from '../fbp/discs.js';
import { load, npy, said } from './scans.js';

export function randomScan(seed, widths = [32, 48, 64, 96, 128, 200, 320]) {
  const random = createRandom(seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const pick = (...choices) => choices[Math.floor(between(0, choices.length))];
  const some = (count, make) => Array.from({ length: Math.floor(count) }, make);

  const [bins, views] = [pick(...widths), pick(8, 12, 20, 30, 45, 60, 90, 120, 180)];
  const fan = random.uniform() < 0.25;
  const [start, end] = fan
    ? pick([0, 360], [0, 230])
    : pick([0, 180], [0, 180], [0, 360], [-60, 60], [0, 90]);
  const anglesDeg =
    random.uniform() < 0.1 ? goldenAngles(views, end - start) : equispacedAngles(views, start, end);
  const distance = bins * between(1.8, 4);
  const beam = fan ? { sourceOrigin: distance, sourceDetector: 2 * distance, binSize: 2 } : {};
  const centre = (bins - 1) / 2 + bins * pick(0, between(-0.05, 0.05), between(-0.3, 0.3));
  const geometry = square(bins, 1, { anglesDeg, centre, ...beam, ...(fan && { beam: 'fan' }) });

  const fill = pick(between(0.3, 0.95), between(0.7, 0.95), between(1, fan ? 2 : 3));
  const unit = (fill * bins) / 2;
  const inside = () => [between(-0.5, 0.5), between(-0.5, 0.5)];
  const spots = () =>
    some(between(1, 7), () => [between(-0.15, 2), ...inside(), between(0.03, 0.25)]);
  const wires = () =>
    some(between(1, 5), () => [unit * between(0.1, 2), ...inside(), between(0.3, 1) / unit]);
  const body = [1, between(-0.1, 0.1), between(-0.1, 0.1), 0.88];
  const bore = between(0.3, 0.95);
  const object = pick(
    'body',
    'body',
    'wires',
    'wired body',
    'tube',
    'rod',
    'spots',
    'head',
    'crack',
  );
  const discs = {
    body: () => [body, ...spots()],
    wires,
    'wired body': () => [body, ...wires()],
    tube: () => [[1, 0, 0, 1], [-1, 0, 0, bore], ...pick([], [[1, 0, 0, bore / 3]])],
    rod: () => [[1, 0, 0, 1], ...some(between(0, 4), () => [-0.3, ...inside(), 0.1])],
    spots: () => spots().map(([value, ...rest]) => [Math.abs(value), ...rest]),
    // A row of pores a column wide, which one view alone sees end-on.
    crack: () => [body, ...some(0.6 * unit, (_, k) => [-1, 0.2, k / unit - 0.3, 0.5 / unit])],
  }[object]?.();
  const sums = discs
    ? projectDiscs(geometry, unit, discs)
    : analyticSinogram('shepp-logan', geometry);
  const gain = pick(0.2, 1, 2, 4) / extent(sums)[1];
  const clean = sums.map((value) => value * gain);

  const form = pick(
    'line integrals',
    'line integrals',
    'log counts',
    'counts',
    'counts and flat',
    'emission',
  );
  const [sigma, photons] = [pick(0, 0, 0.002, 0.02, 0.1, 0.3), pick(30, 300, 5000, 60000)];
  const fade = form === 'counts and flat' ? pick(0, 0.3, 2) : pick(0, 0, 0.1);
  const flat = some(bins, (_, j) => photons * Math.exp(-fade * ((2 * j) / bins - 1) ** 2));
  const count = (mean) => samplePoisson(Math.max(0, mean), random);
  const passed = (value, i) => count(flat[i % bins] * Math.exp(-value));
  const peak = extent(clean)[1];
  const values = clean.map(
    {
      'line integrals': (value) => value + sigma * peak * random.normal(),
      'log counts': (value, i) => Math.log(flat[i % bins] / Math.max(0.5, passed(value, i))),
      emission: (value) => count((value * photons) / 30),
    }[form] ?? passed,
  );
  const sources = [npy('scan.npy', values, [views, bins])];
  if (form === 'counts and flat') {
    const frames = pick(1, 2, 5);
    sources.push(
      npy(
        'flat.npy',
        some(frames * bins, (_, i) => passed(0, i)),
        [frames, bins],
      ),
    );
  }
  const options = {
    angles: anglesDeg,
    angleUnit: 'degrees',
    layout: 'views-bins',
    centre,
    ...beam,
    ...(form === 'emission' && { values: form }),
  };
  return {
    sources,
    options,
    about: {
      seed,
      object,
      form,
      bins,
      views,
      start,
      end,
      fan,
      fill,
      centre,
      peak,
      sigma,
      photons,
      fade,
    },
  };
}

const FINDS = {
  borders: /shaded/,
  zingers: /zinger/,
  offset: /Subtracted an offset/,
  slab: /is a slab/,
  jitter: /are shifted/,
};

export function findsIn(loaded) {
  const finds = Object.keys(FINDS).filter((name) => FINDS[name].test(said(loaded)));
  return loaded.negative ? [...finds, 'negative'] : finds;
}

/** The clean scans among these seeds in which something is found. */
export async function falseAlarms(first, count, widths) {
  const alarms = [];
  for (let seed = first; seed < first + count; seed++) {
    const { sources, options, about } = randomScan(seed, widths);
    const loaded = await load(sources, options);
    const finds = findsIn(loaded);
    if (finds.length > 0) alarms.push({ finds, kind: loaded.findings.values.value, ...about });
  }
  return alarms;
}
