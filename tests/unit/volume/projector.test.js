import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wasmProjector } from '../../../src/backends/wasm/projector.ts';
import {
  applyAdjoint,
  applyForward,
  dotTest,
  FORWARD_PROJECTORS,
  KERNELS,
} from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { parseAnyGeometry, parseGeometry } from '../../../src/core/parseGeometry.ts';
import { distance, norm, relativeError } from '../../../src/core/vector.ts';
import { planeOf } from '../../../src/core/volume/geometry.ts';
import { radiiOf, rowsSeeing, slicesSeen } from '../../../src/core/volume/reach.ts';
import { ballProjections, BALLS, ballVolume, coneGeometry } from '../../support/balls.js';
import { anyVolume, noise, square } from '../../support/geometries.js';

test.each(FORWARD_PROJECTORS)('%s is within 3% of the exact line integrals of balls', (kind) => {
  const geometry = coneGeometry(7);
  const projector = wasmProjector(geometry, kind);
  const exact = ballProjections(geometry, BALLS, 4);
  expect(relativeError(applyForward(projector, ballVolume(geometry)), exact)).toBeLessThan(0.03);
  expect(dotTest(projector)).toBeLessThan(1e-5);
});

test('far off the source’s plane in a wide cone, the rays’ greater length is there', () => {
  const geometry = coneGeometry(3, {
    sourceOrigin: 25,
    sourceDetector: 25,
    rows: 44,
    centreRow: 52,
    centreSlice: 53.5,
    binSize: 0.5,
    rowSize: 0.7,
  });
  const projected = applyForward(wasmProjector(geometry, 'strip'), ballVolume(geometry));
  const raised = BALLS.map((ball) => ({ ...ball, z: ball.z + 20 }));
  expect(relativeError(projected, ballProjections(geometry, raised))).toBeLessThan(0.03);
});

test.each(Object.keys(KERNELS))('the fast %s equals the reference on any volume', (kernel) => {
  // A thin ray on a voxel's edge magnifies float32's rounding of its place.
  const tolerance = kernel === 'line' ? 2e-4 : 2e-5;
  const property = fc.property(anyVolume(), (geometry) => {
    const [fast, plain] = [wasmProjector, referenceProjector].map((make) => make(geometry, kernel));
    const [x, y] = [noise(fast.columns, 1), noise(fast.rows, 2)];
    for (const [apply, input] of [
      [applyAdjoint, y],
      [applyForward, x],
      [applyAdjoint, y],
    ]) {
      const expected = apply(plain, input);
      // Where all rays only graze the volume, the measure is one whole weight.
      const scale = Math.max(norm(expected), geometry.pixelSize);
      expect(distance(apply(fast, input), expected)).toBeLessThan(tolerance * scale);
    }
    expect(dotTest(fast)).toBeLessThan(2e-6);
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test('the fast projector holds on several tiles, long columns and a source that is very near', () => {
  const sizes = {
    width: 35,
    height: 18,
    depth: 70,
    rows: 90,
    sourceOrigin: 11,
    sourceDetector: 20,
  };
  const geometry = coneGeometry(2, sizes);
  const [fast, plain] = [wasmProjector, referenceProjector].map((make) => make(geometry, 'strip'));
  const [x, y] = [noise(fast.columns, 1), noise(fast.rows, 2)];
  expect(relativeError(applyForward(fast, x), applyForward(plain, x))).toBeLessThan(2e-5);
  expect(relativeError(applyAdjoint(fast, y), applyAdjoint(plain, y))).toBeLessThan(2e-5);
});

test.each(Object.keys(KERNELS))('in a stack, %s is the parallel beam’s in each slice', (kernel) => {
  const plane = square(12, 1, {
    height: 9,
    bins: 17,
    binSize: 0.8,
    centre: 7.4,
    anglesDeg: [17, 61, 200],
  });
  const volume = noise(2 * 12 * 9);
  const all = applyForward(wasmProjector({ ...plane, beam: 'stack', depth: 2 }, kernel), volume);
  const second = all.filter((_, i) => Math.floor(i / 17) % 2 === 1);
  const expected = applyForward(referenceProjector(plane, kernel), volume.subarray(12 * 9));
  expect(relativeError(second, expected)).toBeLessThan(1e-5);
});

test('in the source’s plane, a cone through a cylinder is the fan', () => {
  const geometry = coneGeometry(5, { depth: 5, rows: 1, centreRow: 0 });
  const slice = ballVolume({ ...geometry, depth: 1 });
  const volume = Float32Array.from({ length: 5 * slice.length }, (_, i) => slice[i % slice.length]);
  const fan = applyForward(wasmProjector(planeOf(geometry), 'strip'), slice);
  expect(relativeError(applyForward(wasmProjector(geometry, 'strip'), volume), fan)).toBeLessThan(
    1e-3,
  );
});

test('the reach of slices and of rows is what the projector has', () => {
  const geometry = coneGeometry(16);
  const projector = wasmProjector(geometry, 'strip');
  const [area, { corner }] = [40 * 34, radiiOf(geometry)];
  const spanOf = (values, indexOf) => {
    const hit = [...values.keys()].filter((i) => Math.abs(values[i]) > 1e-6).map(indexOf);
    return [hit.reduce((a, b) => Math.min(a, b)), hit.reduce((a, b) => Math.max(a, b)) + 1];
  };
  const expectClose = ([first, end], [least, most]) => {
    expect([0, 1]).toContain(first - least);
    expect([0, 1]).toContain(most - end);
  };
  const rowOf = (i) => Math.floor(i / 52) % 40;
  const slab = new Float32Array(projector.columns).fill(1, 3 * area, 6 * area);
  expectClose(spanOf(applyForward(projector, slab), rowOf), rowsSeeing(geometry, [3, 6], corner));
  const band = new Float32Array(projector.rows).map((_, i) => rowOf(i) === 26);
  const seen = spanOf(applyAdjoint(projector, band), (i) => Math.floor(i / area));
  expectClose(seen, slicesSeen(geometry, [26, 27], corner));
});

test.each([
  [{ rows: undefined }, /rows/],
  [{ depth: 2.5 }, /depth/],
  [{ rowSize: 1e-4 }, /a row is .* rowSize/],
  [{ sourceOrigin: 10 }, /would pass through/],
])('a cone with %j is refused', (changes, message) => {
  expect(() => parseAnyGeometry(coneGeometry(3, changes))).toThrow(message);
});

test('what takes only a slice says so of a cone', () => {
  expect(() => parseGeometry(coneGeometry(3))).toThrow('needs a single slice');
});
