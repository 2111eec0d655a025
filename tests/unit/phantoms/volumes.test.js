import { expect, test } from 'vitest';
import { applyForward } from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { voxelise } from '../../../src/core/phantoms/ellipsoids.ts';
import { projectEllipsoids } from '../../../src/core/phantoms/ellipsoidShadows.ts';
import {
  analyticSinogram,
  drawPhantom,
  drawPhantomVolume,
  phantomEllipsoids,
} from '../../../src/core/phantoms/phantoms.ts';
import { extent, relativeError, total } from '../../../src/core/vector.ts';
import { ballProjections, BALLS, ballVolume, coneGeometry } from '../../support/balls.js';

const TALL = [...BALLS, { x: -3, y: 3, z: 1, radius: 1.5, value: 0.05, stretch: 3 }];
const inUnitsOf = (unit) =>
  TALL.map(({ x, y, z, radius, value, stretch = 1 }) => {
    const [a, c] = [radius / unit, (stretch * radius) / unit];
    return { value, x: x / unit, y: y / unit, z: z / unit, a, b: a, c, angleDeg: 0 };
  });
const TURNED = { value: 2, x: 0.2, y: -0.1, z: 0.15, a: 0.7, b: 0.25, c: 0.4, angleDeg: 35 };

function inside(x, y, z) {
  const angle = (TURNED.angleDeg * Math.PI) / 180;
  const [dx, dy] = [x - TURNED.x, y - TURNED.y];
  const u = (dx * Math.cos(angle) + dy * Math.sin(angle)) / TURNED.a;
  const v = (dy * Math.cos(angle) - dx * Math.sin(angle)) / TURNED.b;
  return u * u + v * v + ((z - TURNED.z) / TURNED.c) ** 2 < 1;
}

test('balls have the projections and the voxels that an independent generator gives', () => {
  const geometry = coneGeometry(5);
  const projections = projectEllipsoids(inUnitsOf(7), 7, geometry);
  expect(relativeError(projections, ballProjections(geometry, TALL, 4))).toBeLessThan(1e-6);
  const cube = ballVolume({ width: 16, height: 16, depth: 16, pixelSize: 1 }, TALL, 8);
  expect(relativeError(voxelise(inUnitsOf(8), 16), cube)).toBeLessThan(0.015);
});

test('the middle of a slab is the phantom’s, wherever the source’s plane lies', () => {
  const geometry = coneGeometry(3, { centreSlice: 17.5 });
  const raised = TALL.map((ball) => ({ ...ball, z: ball.z + 4 * geometry.pixelSize }));
  const expected = ballProjections(geometry, raised, 4);
  expect(relativeError(projectEllipsoids(inUnitsOf(1), 1, geometry), expected)).toBeLessThan(1e-6);
});

test('a turned ellipsoid has the line integrals that a march along each ray finds', () => {
  const [bins, rows, size, angle] = [12, 8, 0.3, (70 * Math.PI) / 180];
  const distances = { sourceOrigin: 3, sourceDetector: 6 };
  const detector = { bins, rows, binSize: size, rowSize: size, centre: 5, centreRow: 4 };
  const geometry = coneGeometry(1, { ...distances, ...detector, anglesDeg: [70] });
  const [cos, sin, steps] = [Math.cos(angle), Math.sin(angle), 500];
  const marched = new Float32Array(rows * bins).map((_, pixel) => {
    let sum = 0;
    for (let ray = 0; ray < 16; ray++) {
      const u = ((pixel % bins) - 5 + ((ray % 4) - 1.5) / 4) * size;
      const v = (4 - Math.floor(pixel / bins) + ((ray >> 2) - 1.5) / 4) * size;
      for (let step = 0; step < steps; step++) {
        // The middle third of the way from the source to the detector.
        const t = (1 + (step + 0.5) / steps) / 3;
        const [across, along] = [t * u, 6 * t - 3];
        if (inside(across * cos - along * sin, across * sin + along * cos, t * v))
          sum += Math.hypot(u, v, 6) / 3 / steps;
      }
    }
    return (TURNED.value * sum) / 16;
  });
  expect(relativeError(projectEllipsoids([TURNED], 1, geometry), marched)).toBeLessThan(2e-3);
});

test('its voxels hold the share of their points that lie inside it', () => {
  const [size, fine] = [12, 8];
  const counted = new Float32Array(size ** 3);
  const at = (point) => (2 * point + 1) / (size * fine) - 1;
  const voxel = (point) => Math.floor(point / fine);
  for (let k = 0; k < size * fine; k++)
    for (let i = 0; i < size * fine; i++)
      for (let j = 0; j < size * fine; j++)
        if (inside(at(j), -at(i), -at(k)))
          counted[(voxel(k) * size + voxel(i)) * size + voxel(j)] += TURNED.value / fine ** 3;
  expect(relativeError(voxelise([TURNED], size), counted)).toBeLessThan(0.02);
});

test('the head has the mass of its ellipsoids, and at z = −0.25 the flat one’s tissues', () => {
  const size = 68;
  const head = drawPhantomVolume('shepp-logan', size);
  const masses = phantomEllipsoids('shepp-logan').map(({ value, a, b, c }) => value * a * b * c);
  const mass = (4 / 3) * Math.PI * total(masses) * (size / 2) ** 3;
  expect(total(head) / mass).toBeCloseTo(1, 3);
  expect(extent(head)).toEqual([0, 1]);
  const flat = drawPhantom('shepp-logan', size);
  const slice = head.subarray(42 * size ** 2, 43 * size ** 2);
  // Clear of the skull, which is narrower at that height.
  const central = (_, i) => Math.hypot((i % size) - 33.5, Math.floor(i / size) - 33.5) < 19;
  expect(relativeError(slice.filter(central), flat.filter(central))).toBeLessThan(0.2);
});

const cube = { width: 40, height: 40, depth: 40, pixelSize: 0.4 };
test.each([
  [
    'cone',
    coneGeometry(3, {
      ...cube,
      bins: 26,
      binSize: 1.5,
      centre: 13,
      rows: 26,
      rowSize: 1.4,
      centreRow: 12,
    }),
  ],
  [
    'stack',
    { beam: 'stack', ...cube, bins: 26, binSize: 0.8, centre: 13.2, anglesDeg: [0, 50, 110] },
  ],
])('in a %s, the head’s projections are nearly those of its voxels', (_, geometry) => {
  const head = drawPhantomVolume('shepp-logan', 40);
  const projected = applyForward(referenceProjector(geometry, 'strip'), head);
  const analytic = analyticSinogram('shepp-logan', geometry);
  expect(relativeError(projected, analytic)).toBeLessThan(0.03);
  expect(total(projected) / total(analytic)).toBeCloseTo(1, 2);
});

test('a phantom without a 3-D form is refused by name', () => {
  expect(() => drawPhantomVolume('slopes', 8)).toThrow(/phantom of a volume.*shepp-logan.*slopes/);
  expect(() => analyticSinogram('slopes', coneGeometry(2))).toThrow(/phantom of a volume/);
  expect(() => drawPhantomVolume('shepp-logan', 5000)).toThrow(/size.*5000/);
});
