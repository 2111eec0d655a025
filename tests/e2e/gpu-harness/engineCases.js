import { noise, square } from '../../support/geometries.js';

const weights = { dataWeight: 2, lambda: 0.05, ridge: 0.01, epsilon: 0.1, nonnegative: false };
const steps = { tau: 0.04, sigmaQ: 0.04, sigmaP: 0.04, omega: 0.99, relaxation: 1 };
const ramp = Float64Array.from({ length: 64 }, (_, k) => Math.max(1, Math.min(k, 64 - k)) / 8);

/** Arguments of `configure`. */
export const PLAIN = [weights, steps];
export const FILTERED = [
  { ...weights, nonnegative: true },
  { ...steps, sigmaP: 1, omega: 1, relaxation: 1.6, ramp },
];

const times = (factor, values) => values.map((value) => factor * value);

function scanOf(geometry, size = 1) {
  const sinogram = noise(geometry.bins * geometry.anglesDeg.length, 1).map((value) => value + 2);
  const truth = noise(geometry.width * geometry.height, 2);
  return {
    geometry,
    sinogram: times(size * geometry.pixelSize, sinogram),
    truth: times(size, truth),
  };
}

/** Leaves out every seventh value, and makes it NaN. */
function masked(scan) {
  const mask = Uint8Array.from(scan.sinogram, (_, i) => (i % 7 === 3 ? 0 : 1));
  return { ...scan, mask, sinogram: scan.sinogram.map((value, i) => (mask[i] ? value : NaN)) };
}

const oblong = square(15, 7, { height: 10, bins: 21, centre: 10.7 });
export const SMALL_SCAN = scanOf(oblong);

const LOOK = [['sums'], ['image'], ['getState']];
const run = (count) => [...Array.from({ length: count }, () => ['iterate']), ...LOOK];
const state = { x: noise(150, 3), q: noise(147, 4), p: times(0.05, noise(300, 5)) };
const unit = 2 / 256;

export const ENGINE_CASES = {
  'ramp, relaxation, mask and x ≥ 0, then other settings': {
    scan: masked(SMALL_SCAN),
    backprojector: 'exact',
    calls: [
      ['configure', ...FILTERED],
      ...run(11),
      ['configure', { ...weights, epsilon: 0 }, { ...steps, omega: 0, relaxation: 0.7 }],
      ...run(3),
      ['configure', { ...weights, dataWeight: 0.1, lambda: 0 }, FILTERED[1]],
      ...run(2),
    ],
  },
  'the correction, which setState clears': {
    scan: SMALL_SCAN,
    backprojector: 'line',
    calls: [
      ['configure', ...PLAIN],
      ...run(4),
      ['refreshCorrection'],
      ...run(4),
      ['setState', state],
      ['image'],
      ['getState'],
      ...run(1),
      ['refreshCorrection'],
      ...run(2),
    ],
  },
  'a fan, with no true image': {
    scan: {
      ...scanOf({ ...oblong, beam: 'fan', binSize: 2, sourceOrigin: 30, sourceDetector: 55 }),
      truth: undefined,
    },
    backprojector: 'pixel',
    calls: [['configure', ...FILTERED], ['setState', state], ...run(10)],
  },
  'pixels of 2/256 and values near 0.001': {
    scan: scanOf({ ...oblong, pixelSize: unit, binSize: 0.009 }, 1e-3),
    backprojector: 'joseph',
    calls: [
      [
        'configure',
        { ...weights, dataWeight: 2 / unit ** 2, lambda: 5e-5 },
        { ...FILTERED[1], sigmaQ: 0.04 / unit ** 2 },
      ],
      ...run(10),
    ],
  },
};
