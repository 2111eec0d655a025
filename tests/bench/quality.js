import * as ct from '../../dist/node/index.js';
import { simulate, table } from './common.js';

const [SIZE, VIEWS] = [256, 90];

async function simulated(changes) {
  const { source, sides, ...rest } = ct.DEFAULT_EXPERIMENT;
  const { prepared } = await ct.runExperiment({
    ...rest,
    source: { ...source, size: SIZE, bins: SIZE, views: VIEWS, ...changes },
    sides: sides.map((side) => ({ ...side, method: 'fbp' })),
  });
  return prepared.scan;
}

/** A disc whose values are a function of x and y in [−1, 1]. */
function discScan(height, percent) {
  const { geometry } = simulate(SIZE, VIEWS);
  const truth = new Float32Array(SIZE ** 2).map((_, i) =>
    radius(i) < 0.8 ? height(...at(i), i) : 0,
  );
  const clean = ct.applyForward(ct.createProjector(geometry, 'strip'), truth);
  return { geometry, truth, sinogram: ct.addRelativeNoise(clean, percent / 100, 1) };
}

const at = (i) => [i % SIZE, Math.floor(i / SIZE)].map((index) => (2 * index + 1) / SIZE - 1);
const radius = (i) => Math.hypot(...at(i));

export default async function quality() {
  const grain = ct.addGaussianNoise(new Float32Array(SIZE ** 2), 0.2, 2);
  const texture = (x, y) => 0.6 + grain[Math.floor(40 * (y + 1)) * SIZE + Math.floor(40 * (x + 1))];
  const inside = (image) => image.filter((_, i) => radius(i) < 0.7);
  const cases = [
    [
      'low contrast, 300 photons',
      await simulated({ phantom: 'low-contrast', noise: 'poisson', photons: 300 }),
      { dataTerm: 'weighted' },
    ],
    [
      'Shepp-Logan, 50 emission counts',
      await simulated({ noise: 'emission', photons: 50 }),
      { dataTerm: 'poisson' },
    ],
    ['inside a ramp, 2% noise', discScan((x) => 0.6 + 0.5 * x, 2), { regulariser: 'tgv' }, inside],
    [
      'inside a cone, 2% noise',
      discScan((x, y) => 1 - Math.hypot(x, y), 2),
      { regulariser: 'tgv' },
      inside,
    ],
    ['Shepp-Logan, 2% noise', simulate(SIZE, VIEWS, { percent: 2 }), { regulariser: 'tgv' }],
    ['random tiles, 1% noise', discScan(texture, 1), { lambda: 'cv' }],
  ];
  const rows = [];
  for (const [name, scan, settings, part = (image) => image] of cases) {
    const [plain, other] = [
      await ct.reconstruct(scan, { tolerance: 3e-4 }),
      await ct.reconstruct(scan, { ...settings, tolerance: 3e-4 }),
    ];
    const [before, after] = [plain, other].map(({ image }) =>
      ct.relativeError(part(image), part(scan.truth)),
    );
    rows.push({
      scan: name,
      setting: Object.values(settings).join(),
      'error, default': before,
      'with it': after,
      ratio: after / before,
      iterations: `${plain.last.iteration}, ${other.last.iteration}`,
      'λ₁ ratio': other.weights.lambda / plain.weights.lambda,
      'time ratio': other.solveSeconds / plain.solveSeconds,
    });
  }
  table(
    `Each model against least squares with TV: ${SIZE}², ${VIEWS} views, automatic weights`,
    rows,
  );
}
