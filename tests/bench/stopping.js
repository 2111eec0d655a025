// No constant of the stopping rule or the quick steps is fitted to these cases. Keep it so.
import { goldenAngles, openScan, reconstruct, relativeError } from '../../dist/node/index.js';
import { pathSource } from '../../dist/node/node.js';
import {
  asCounts,
  fanOf,
  objectScan,
  withDeadBins,
  withRayWeights,
} from '../support/objectScans.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { table } from './common.js';

async function measured(path, options) {
  const reader = await openScan([await pathSource(sharedPath(`data/${path}`))]);
  return (await reader.load(options)).scan;
}

/** A name, a scan, its settings and its options. */
export async function* cases() {
  const head = (...rest) => objectScan('shepp-logan', ...rest);
  yield ['200², 150 views', objectScan('resolution', 200, 150)];
  yield ['150², 300 views over 360°', objectScan('low-contrast', 150, 300, { rangeDeg: 360 })];
  yield ['140², 12 views', objectScan('slopes', 140, 12, { percent: 0.5 })];
  yield ['140², 33 golden-angle views', head(140, 33, { anglesDeg: goldenAngles(33) })];
  yield ['110², 25% noise', objectScan('resolution', 110, 70, { percent: 25 })];
  yield ['110², axis 9 bins off', head(110, 64, { centre: 45.5 })];
  yield ['110², three dead bins', withDeadBins(head(110, 90), [30, 61, 62])];
  yield ['100², bins of 1.7 pixels', head(100, 50, { bins: 60, binSize: 1.7 })];
  yield ['100², 140°', objectScan('slopes', 100, 70, { rangeDeg: 140 })];
  yield ['80², 45°', head(80, 30, { rangeDeg: 45, percent: 2 })];
  yield [
    '64², truncated',
    objectScan('low-contrast', 64, 50, { zoom: 1.8 }),
    {},
    { truncated: true },
  ];
  yield ['100², fan over 220°', head(100, 70, { ...fanOf(120), rangeDeg: 220 })];
  yield ['90², λ₁ = 0.01', head(90, 45), { lambda: 0.01 }];
  yield ['90², λ₁ = 400', objectScan('slopes', 90, 45), { lambda: 400 }];
  yield ['90², weighted', withRayWeights(objectScan('low-contrast', 90, 60))];
  yield [
    '64², Poisson',
    asCounts(objectScan('slopes', 64, 48, { percent: 5 }), 400),
    { dataTerm: 'poisson' },
  ];
  yield ['90², TGV', objectScan('low-contrast', 90, 30), { regulariser: 'tgv' }];
  yield ['90², line backprojector', objectScan('resolution', 90, 24), { backprojector: 'line' }];
  yield ['90², corrected', head(90, 30), { backprojector: 'pixel', correctEvery: 10 }];
  yield ['56², balanced steps', objectScan('slopes', 56, 14), { steps: 'balanced' }];
  if (!hasShared) return;
  const wedge = await measured('htc2022/htc2022_ta_sparse_example.mat', { binning: 7, every: 2 });
  yield ['Measured fan, 60°, binned by 7', wedge];
}

/** By the plain automatic steps, which share none of the quick ones' short cuts. */
export const limitOf = (scan, settings, options) =>
  reconstruct(scan, { ...settings, steps: 'auto', tolerance: 2e-5, iterations: 10_000 }, options);

export default async function stopping() {
  const rows = [];
  for await (const [name, scan, settings = {}, options = {}] of cases()) {
    const limit = await limitOf(scan, settings, options);
    const { image, last, status } = await reconstruct(scan, settings, options);
    const fine = await reconstruct(scan, { ...settings, tolerance: 3e-4 }, options);
    rows.push({
      case: name,
      status,
      'stops at': last.iteration,
      'estimate, %': 100 * last.distance,
      'distance, %': 100 * relativeError(image, limit.image),
      'with 3e-4': fine.last.iteration,
    });
  }
  table('Where the tolerance “auto” stops, on cases that it was not fitted to', rows);
}
