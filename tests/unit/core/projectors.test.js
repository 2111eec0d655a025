import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { createGpuProjector } from '../../../src/backends/gpu/projector.ts';
import { singleUseProjector, wasmProjector } from '../../../src/backends/wasm/projector.ts';
import { InputError } from '../../../src/core/errors.ts';
import { gradientOperator } from '../../../src/core/operators/gradient.ts';
import { operatorNorm } from '../../../src/core/operators/norms.ts';
import {
  applyAdjoint,
  applyForward,
  dotTest,
  PROJECTOR_KINDS,
} from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { createViewFilter, filterTaps } from '../../../src/core/operators/viewFilter.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { anyGeometry, noise, square } from '../../support/geometries.js';

/** The line integral along one ray, by clipping it to each pixel: no footprints involved. */
function traceRay(g, image, angleDeg, bin) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angleDeg * Math.PI) / 180));
  const u = (bin - (g.centre ?? (g.bins - 1) / 2)) * g.binSize;
  const fan = g.beam === 'fan';
  const from = fan ? [g.sourceOrigin * sin, -g.sourceOrigin * cos] : [u * cos, u * sin];
  const along = fan
    ? [u * cos - g.sourceDetector * sin, u * sin + g.sourceDetector * cos]
    : [-sin, cos];
  return image.reduce((sum, value, i) => {
    const middle = [
      (i % g.width) - (g.width - 1) / 2,
      (g.height - 1) / 2 - Math.floor(i / g.width),
    ];
    const spans = middle.map((m, k) =>
      [-0.5, 0.5]
        .map((side) => ((m + side) * g.pixelSize - from[k]) / along[k])
        .toSorted((a, b) => a - b),
    );
    const inside = Math.min(spans[0][1], spans[1][1]) - Math.max(spans[0][0], spans[1][0]);
    return sum + value * Math.max(0, inside) * Math.hypot(...along);
  }, 0);
}

const OBLONG = square(7, 1, {
  height: 5,
  pixelSize: 0.3,
  bins: 12,
  binSize: 0.25,
  centre: 5.2,
  anglesDeg: [11, 67, 133, 250],
});
const FAN = { ...OBLONG, beam: 'fan', binSize: 0.5, sourceOrigin: 12, sourceDetector: 24 };

describe.each([
  ['parallel', OBLONG, 1e-4],
  ['fan', FAN, 3e-3],
])('%s beam against ray tracing', (_, geometry, stripTolerance) => {
  const image = noise(35);
  const traced = (offsets) =>
    geometry.anglesDeg.flatMap((angle) =>
      Array.from(
        { length: 12 },
        (_, bin) =>
          offsets.reduce((sum, offset) => sum + traceRay(geometry, image, angle, bin + offset), 0) /
          offsets.length,
      ),
    );
  const projected = (kind) => applyForward(referenceProjector(geometry, kind), image);

  test('line is the length of the central ray', () => {
    expect(relativeError(projected('line'), traced([0]))).toBeLessThan(1e-6);
  });
  test('strip is the mean over the bin', () => {
    const offsets = Array.from({ length: 200 }, (_, i) => (i + 0.5) / 200 - 0.5);
    expect(relativeError(projected('strip'), traced(offsets))).toBeLessThan(stripTolerance);
  });
});

/** De Man and Basu's rule for a view whose rays all cross the rows, from the rays' own equations. */
function overlapsInRows(g, image, angleDeg, bin) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angleDeg * Math.PI) / 180));
  const xAt = (edge, y) => {
    const u = (edge - g.centre) * g.binSize;
    if (g.beam === 'parallel') return (u - y * sin) / cos;
    const run = (u * cos - g.sourceDetector * sin) / (u * sin + g.sourceDetector * cos);
    return g.sourceOrigin * sin + (y + g.sourceOrigin * cos) * run;
  };
  const length = Math.hypot(g.pixelSize, xAt(bin, g.pixelSize) - xAt(bin, 0));
  return image.reduce((sum, value, i) => {
    const left = ((i % g.width) - g.width / 2) * g.pixelSize;
    const y = ((g.height - 1) / 2 - Math.floor(i / g.width)) * g.pixelSize;
    const [a, b] = [xAt(bin - 0.5, y), xAt(bin + 0.5, y)].toSorted((p, q) => p - q);
    const overlap = Math.max(0, Math.min(b, left + g.pixelSize) - Math.max(a, left));
    return sum + (value * length * overlap) / (b - a);
  }, 0);
}

describe.each([OBLONG, FAN])('distance in a $beam beam', (base) => {
  test('is the overlap of bin and pixel along a row', () => {
    const [geometry, image] = [{ ...base, anglesDeg: [0, 11, 155, 210] }, noise(35)];
    const expected = geometry.anglesDeg.flatMap((angle) =>
      Array.from({ length: 12 }, (_, bin) => overlapsInRows(geometry, image, angle, bin)),
    );
    const projected = applyForward(referenceProjector(geometry, 'distance'), image);
    expect(relativeError(projected, expected)).toBeLessThan(1e-6);
  });

  test('loses nothing of a pixel, also where a bin is cut at the diagonal', () => {
    const geometry = { ...base, bins: 31, centre: 15.2, anglesDeg: [43, 45, 46.5, 134, 227, 80] };
    const [distance, strip] = ['distance', 'strip'].map((kind) =>
      applyAdjoint(referenceProjector(geometry, kind), new Float32Array(186).fill(1)),
    );
    expect(relativeError(distance, strip)).toBeLessThan(2e-3);
  });
});

test.each(['parallel', 'fan'])('every %s reference passes the dot test', (beam) => {
  const property = fc.property(
    anyGeometry(beam),
    fc.constantFrom(...PROJECTOR_KINDS),
    (g, kind) => {
      expect(dotTest(referenceProjector(g, kind))).toBeLessThan(1e-13);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('the dot test sees a mismatch', () => {
  const [strip, line] = ['strip', 'line'].map((kind) => referenceProjector(square(16, 9), kind));
  expect(dotTest(strip, line)).toBeGreaterThan(1e-3);
});

describe.each([
  ['reference', referenceProjector],
  ['WebAssembly', wasmProjector],
])('%s', (_, projector) => {
  test.each(['strip', 'line', 'joseph', 'distance'])(
    '%s neither drops nor doubles a ray on a pixel edge',
    (kind) => {
      const geometry = square(8, 1, {
        bins: 7,
        anglesDeg: [0, 45, 90],
        pixelSize: 0.15,
        binSize: 0.15,
      });
      const sinogram = applyForward(projector(geometry, kind), new Float32Array(64).fill(1 / 0.15));
      for (const bin of [0, 1, 2, 3, 4, 5, 6]) {
        expect(sinogram[bin]).toBeCloseTo(8, 4);
        expect(sinogram[14 + bin]).toBeCloseTo(8, 4);
        if (kind === 'line')
          expect(sinogram[7 + bin]).toBeCloseTo(8 * Math.SQRT2 - 2 * Math.abs(bin - 3), 4);
      }
    },
  );

  test('a line on an edge belongs to the pixel right of it or below it', () => {
    const operator = projector(square(2, 1, { bins: 1, anglesDeg: [0, 90, 180, 270] }), 'line');
    expect([...applyForward(operator, Float32Array.of(1, 2, 4, 8))]).toEqual([10, 12, 10, 12]);
  });

  test.each(PROJECTOR_KINDS)(
    '%s traces the curve of one off-centre pixel in an oblong image',
    (kind) => {
      const geometry = square(48, 12, { height: 32, bins: 140, binSize: 0.5 });
      const image = new Float32Array(48 * 32);
      image[3 * 48 + 40] = 1;
      const sinogram = applyForward(projector(geometry, kind), image);
      geometry.anglesDeg.forEach((angle, view) => {
        const row = sinogram.subarray(view * 140, (view + 1) * 140);
        const mean =
          row.reduce((sum, w, bin) => sum + w * (bin - 69.5) * 0.5, 0) /
          row.reduce((a, b) => a + b);
        const t = (angle * Math.PI) / 180;
        expect(Math.abs(mean - (16.5 * Math.cos(t) + 12.5 * Math.sin(t)))).toBeLessThan(0.15);
      });
    },
  );

  test('the pixel backprojector has the scale of the strip adjoint', () => {
    const geometry = square(6, 5, { bins: 30, binSize: 0.4, pixelSize: 0.9 });
    const [pixel, strip] = ['pixel', 'strip'].map((kind) =>
      applyAdjoint(projector(geometry, kind), new Float32Array(150).fill(1)),
    );
    expect(relativeError(pixel, strip)).toBeLessThan(1e-6);
  });

  test('the norm of a 16² operator is its largest singular value, and repeatable', () => {
    const operator = projector(square(16, 6), 'strip');
    const columns = Array.from({ length: 256 }, (_, i) => [
      ...applyForward(operator, new Float32Array(256).fill(1, i, i + 1)),
    ]);
    expect(operatorNorm(operator)).toBeCloseTo(
      new SingularValueDecomposition(new Matrix(columns)).norm2,
      4,
    );
    expect(operatorNorm(operator)).toBe(operatorNorm(operator));
  });
});

async function expectRefusal(make, message) {
  const error = await (async () => make())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

describe.each([
  ['referenceProjector', referenceProjector],
  ['wasmProjector', wasmProjector],
  ['singleUseProjector', singleUseProjector],
  ['createGpuProjector', (geometry, kind) => createGpuProjector(geometry, kind, 'cpu')],
])('%s refuses', (_, make) => {
  test.each(['nonsense', 'exact', 'Strip', 'toString', 3])('the name %j', (name) =>
    expectRefusal(
      () => make(square(4, 2), name),
      new RegExp(`one of strip, line, .* is "?${name}`),
    ),
  );
  test('no name', () => expectRefusal(() => make(square(4, 2)), 'projector is missing'));
  test.each([
    [undefined, 'Geometry is missing'],
    [square(4, 2, { width: 2.5 }), '“width”'],
    [square(4, 2, { beam: 'helix' }), '“beam”'],
    [square(4, 2, { anglesDeg: [NaN] }), '“anglesDeg.0”'],
    [square(4, 2, { beam: 'fan', sourceOrigin: 1, sourceDetector: 9 }), 'through the image'],
  ])('bad geometry %#', async (geometry, message) => {
    for (const kind of ['strip', 'fbp']) await expectRefusal(() => make(geometry, kind), message);
  });
});

test('GPU.js refuses an unknown mode, and FBP’s kernel, which it lacks', async () => {
  await expectRefusal(() => createGpuProjector(square(4, 2), 'strip', 'cuda'), 'mode "cuda"');
  await expectRefusal(() => createGpuProjector(square(4, 2), 'fbp', 'cpu'), 'but is "fbp"');
});

test('the gradient is forward differences with an exact transpose and a norm below √8', () => {
  expect([...applyForward(gradientOperator(2, 2), Float32Array.of(1, 2, 4, 8))]).toEqual([
    1, 0, 4, 0, 3, 6, 0, 0,
  ]);
  expect(dotTest(gradientOperator(7, 5))).toBeLessThan(1e-14);
  expect(operatorNorm(gradientOperator(20, 20))).toBeLessThan(Math.sqrt(8));
});

test('a view filter is the convolution with its taps', () => {
  const spectrum = Float64Array.from({ length: 16 }, (_, k) => Math.min(k, 16 - k));
  const [views, out, taps] = [noise(33), new Float64Array(33), filterTaps(spectrum, 11)];
  createViewFilter(spectrum, 11)(views, out);
  const direct = out.map((_, i) =>
    taps.reduce((sum, __, j) => sum + taps[Math.abs((i % 11) - j)] * views[i - (i % 11) + j], 0),
  );
  expect(relativeError(out, direct)).toBeLessThan(1e-12);
});
