import { equispacedAngles, goldenAngles, openScan, reconstruct } from '../../dist/node/index.js';
import { pathSource } from '../../dist/node/node.js';
import { hasShared, sharedArray, sharedJson, sharedPath } from '../support/shared.js';
import { simulate, table } from './common.js';

const PAPER = { lambda: 1.2, ridge: 0.01, epsilon: 0.01, nonnegative: false };

function rescaled({ geometry, sinogram }, unit, value) {
  return {
    geometry: { ...geometry, pixelSize: unit, binSize: unit },
    sinogram: sinogram.map((z) => z * unit * value),
  };
}

async function tooth(every) {
  const reader = await openScan([await pathSource(sharedPath('data/tooth/tooth_row0.npz'))]);
  return (await reader.load({ every })).scan;
}

async function* cases() {
  if (hasShared) {
    const scan = {
      geometry: sharedJson('reference/paper/geometry.json'),
      sinogram: sharedArray('reference/paper/sinogram.npy'),
    };
    const limits = {
      exact: sharedArray('reference/paper/exact-solution.npy'),
      line: sharedArray('reference/paper/mismatched-fixed-point.npy'),
    };
    yield ['The paper’s case, to ASTRA’s limits', scan, PAPER, limits];
  }
  yield ['400², 40 views, 2% noise', simulate(400, 40, { percent: 2 })];
  yield ['400², 40 views, 15% noise', simulate(400, 40, { percent: 15 })];
  yield ['256², 10 views', simulate(256, 10)];
  yield ['256², 180 views', simulate(256, 180)];
  yield ['256², 40 golden-angle views', simulate(256, 40, { anglesDeg: goldenAngles(40) })];
  yield [
    '256², 40 views over 120°',
    simulate(256, 40, { anglesDeg: equispacedAngles(40, 0, 120) }),
  ];
  for (const lambda of [0.05, 0.5, 5, 50])
    yield [`128², 20 views, λ₁ = ${lambda}`, simulate(128, 20), { lambda }];
  yield ['128², 20 views, unit pixels', rescaled(simulate(128, 20), 1, 1)];
  yield ['The same, pixel 0.002, values × 5000', rescaled(simulate(128, 20), 0.002, 5000)];
  yield ['The same, pixel 50, values × 0.0001', rescaled(simulate(128, 20), 50, 1e-4)];
  yield [
    '128², fan, 40 views',
    simulate(128, 40, {
      beam: 'fan',
      sourceOrigin: 256,
      sourceDetector: 256,
      anglesDeg: equispacedAngles(40, 0, 360),
    }),
  ];
  if (hasShared) {
    yield ['Tooth, 640², 46 views', await tooth(4)];
    yield ['Tooth, 640², 181 views', await tooth(1)];
  }
}

export default async function convergence() {
  const rows = [];
  for await (const [name, scan, settings = {}, limits] of cases()) {
    const runs = [];
    for (const backprojector of ['exact', 'line']) {
      const limit =
        limits?.[backprojector] ??
        (await reconstruct(scan, { ...settings, backprojector, tolerance: 5e-5 })).image;
      // With the limit as the truth, a run's error is its distance to the limit.
      const { curve, solveSeconds, last } = await reconstruct(
        { ...scan, truth: limit },
        { ...settings, backprojector, tolerance: 3e-4 },
      );
      const within = curve[curve.findLastIndex(({ error }) => error > 0.01) + 1];
      runs.push({ within, last, seconds: solveSeconds - last.seconds + within?.seconds });
    }
    const [exact, line] = runs;
    rows.push({
      case: name,
      'to 1%, exact': exact.within?.iteration ?? 'never',
      'to 1%, line': line.within?.iteration ?? 'never',
      'seconds, exact': exact.seconds,
      'stops at': exact.last.iteration,
      'distance then': exact.last.error.toExponential(0),
    });
  }
  table(
    'Iterations with automatic steps until a run stays within 1% of its limit, one thread',
    rows,
  );
}
