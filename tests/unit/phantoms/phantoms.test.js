import { expect, test } from 'vitest';
import { direction } from '../../../src/core/geometry.ts';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { projectEllipses } from '../../../src/core/phantoms/lineIntegrals.ts';
import {
  analyticSinogram,
  drawPhantom,
  phantomEllipses,
  PHANTOMS,
} from '../../../src/core/phantoms/phantoms.ts';
import { distance, extent, relativeError } from '../../../src/core/vector.ts';
import { square } from '../../support/geometries.js';
import { hasShared, sharedArray } from '../../support/shared.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mass = (name) => sum(phantomEllipses(name).map(({ value, a, b }) => value * Math.PI * a * b));

test.skipIf(!hasShared)('Shepp-Logan is the paper’s phantom', () => {
  const reference = sharedArray('reference/paper/phantom.npy');
  expect(distance(drawPhantom('shepp-logan', 400), reference)).toBeLessThan(1e-12);
});

test.each(PHANTOMS)('%s spans [0, 1] and has the mass of its ellipses', (name) => {
  const image = drawPhantom(name, 512);
  expect(extent(image)).toEqual([0, 1]);
  expect(sum(image) / 256 ** 2 / mass(name)).toBeCloseTo(1, 2);
});

test.each(['resolution', 'low-contrast'])('no two details of %s touch', (name) => {
  const details = phantomEllipses(name).slice(2);
  const gaps = details.flatMap((p, i) =>
    details.slice(0, i).map((q) => Math.hypot(p.x - q.x, p.y - q.y) - p.a - q.a),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(0.019);
});

test('an unknown name and an absurd size are refused', () => {
  expect(() => drawPhantom('head', 8)).toThrow(/one of shepp-logan.*"head"/);
  expect(() => drawPhantom('resolution', 1e6)).toThrow(/size.*1000000/);
});

test.each(PHANTOMS)('every parallel view of %s holds its whole mass', (name) => {
  const geometry = square(50, 5, { pixelSize: 0.04, binSize: 0.13, bins: 20, centre: 9.2 });
  const sinogram = analyticSinogram(name, geometry);
  for (let view = 0; view < 5; view++) {
    expect(0.13 * sum(sinogram.subarray(20 * view, 20 * view + 20))).toBeCloseTo(mass(name), 6);
  }
});

const anglesDeg = [0, 33, 90, 200];
const beams = [
  square(256, 0, { anglesDeg, bins: 40, binSize: 7, centre: 18.3 }),
  {
    ...square(256, 0, { anglesDeg, bins: 40, binSize: 15, centre: 21 }),
    beam: 'fan',
    sourceOrigin: 300,
    sourceDetector: 550,
  },
];

test.each(beams)('$beam: the strip projector on a fine grid agrees', (geometry) => {
  const drawn = applyForward(referenceProjector(geometry, 'strip'), drawPhantom(PHANTOMS[0], 256));
  expect(relativeError(analyticSinogram(PHANTOMS[0], geometry), drawn)).toBeLessThan(0.01);
});

test.each(beams)('$beam: a bin is the mean chord of many rays', (geometry) => {
  const ellipse = { value: 1, x: 30, y: -45, a: 70, b: 20, angleDeg: 25 };
  const [c, s] = direction(ellipse.angleDeg);
  const toDisc = (x, y) => [(x * c + y * s) / ellipse.a, (y * c - x * s) / ellipse.b];
  const { sourceOrigin, sourceDetector, bins, binSize, centre } = geometry;
  function chord([cos, sin], u) {
    const [x, y, dx, dy] = sourceOrigin
      ? [
          sourceOrigin * sin,
          -sourceOrigin * cos,
          u * cos - sourceDetector * sin,
          u * sin + sourceDetector * cos,
        ]
      : [u * cos, u * sin, -sin, cos];
    const [p, d] = [toDisc(x - ellipse.x, y - ellipse.y), toDisc(dx, dy)];
    const speed = d[0] ** 2 + d[1] ** 2;
    const inside = Math.max(0, speed - (p[0] * d[1] - p[1] * d[0]) ** 2);
    return (2 * Math.sqrt(inside) * Math.hypot(dx, dy)) / speed;
  }
  const expected = new Float64Array(anglesDeg.length * bins).map((_, i) => {
    const view = direction(anglesDeg[Math.floor(i / bins)]);
    const ray = (_, k) => chord(view, ((i % bins) - centre - 0.5 + (k + 0.5) / 2000) * binSize);
    return sum(Array.from({ length: 2000 }, ray)) / 2000;
  });
  expect(relativeError(projectEllipses([ellipse], 1, geometry), expected)).toBeLessThan(1e-6);
});
