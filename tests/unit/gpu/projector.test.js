import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { withDevice } from '../../../src/backends/gpu/device.ts';
import { createGpuEngine } from '../../../src/backends/gpu/engine.ts';
import { createGpuProjector } from '../../../src/backends/gpu/projector.ts';
import {
  applyAdjoint,
  applyForward,
  PROJECTOR_KINDS,
} from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { anyGeometry, noise, square } from '../../support/geometries.js';
import { EDGE_GEOMETRIES } from './cases.js';

async function expectReference(projector, geometry, kind) {
  const reference = referenceProjector(geometry, kind);
  const [x, y] = [noise(reference.columns, 1), noise(reference.rows, 2)];
  expect(relativeError(await projector.forward(x), applyForward(reference, x))).toBeLessThan(2e-5);
  expect(relativeError(await projector.adjoint(y), applyAdjoint(reference, y))).toBeLessThan(2e-5);
}

describe.each(['webasm', 'cpu'])('%s under Node', (mode) => {
  test.each(PROJECTOR_KINDS)('%s matches the reference on any geometry', async (kind) => {
    const geometries = fc.oneof(anyGeometry('parallel'), anyGeometry('fan'));
    const property = fc.asyncProperty(geometries, async (geometry) => {
      const projector = await createGpuProjector(geometry, kind, mode);
      await expectReference(projector, geometry, kind);
      expect(projector.backend).toBe(mode);
      projector.dispose();
    });
    const examples = Object.values(EDGE_GEOMETRIES).map((geometry) => [geometry]);
    await fc.assert(property, { seed: 1, numRuns: 50, examples });
  });

  test.each(PROJECTOR_KINDS)('%s counts a ray on a pixel edge once', async (kind) => {
    const geometry = square(8, 1, { bins: 7, anglesDeg: [0, 90, 180, 270] });
    const projector = await createGpuProjector(geometry, kind, mode);
    const sinogram = await projector.forward(new Float32Array(64).fill(1));
    expect(relativeError(sinogram, new Float32Array(28).fill(8))).toBeLessThan(1e-6);
  });

  test('projectors of different sizes can be used in turns', async () => {
    const geometries = [square(6, 3), square(6, 130), square(9, 4)];
    const projectors = await Promise.all(
      geometries.map((g) => createGpuProjector(g, 'strip', mode)),
    );
    for (const i of [0, 1, 2, 0, 2, 1])
      await expectReference(projectors[i], geometries[i], 'strip');
  });
});

test('one WebAssembly module serves a sweep of the view count', async () => {
  const modules = vi.spyOn(WebAssembly, 'validate');
  for (let views = 1; views <= 100; views++) {
    const projector = await createGpuProjector(square(37, views), 'strip', 'webasm');
    expect(await projector.forward(noise(37 * 37))).toHaveLength(37 * views);
    projector.dispose();
  }
  // GPU.js validates every module that it makes, and a few bytes to test for support.
  expect(modules.mock.calls.filter(([bytes]) => bytes.length > 500)).toHaveLength(1);
  modules.mockRestore();
});

test('a silent fallback to JavaScript shows in the back end', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const backend = await withDevice('webasm', async (device) => {
    // The WebAssembly mode takes no textures, and the JavaScript mode reads them back.
    const texture = { type: 'NumberTexture', toArray: () => [[7]] };
    const kernel = device.kernel('return grid[0][0];', [1, 1]);
    const result = await kernel({ grid: { shape: [1, 1], data: texture } });
    expect([...(await device.read(result))]).toEqual([7]);
    return device.backend;
  });
  expect(backend).toBe('cpu');
  warn.mockRestore();
});

test('wrong input is refused with its cause', async () => {
  const geometry = square(4, 2);
  const projector = await createGpuProjector(geometry, 'strip', 'cpu');
  await expect(projector.forward(noise(15))).rejects.toThrow('15 values where 16');
  await expect(projector.adjoint(noise(9))).rejects.toThrow('9 values where 8');
  projector.dispose();
  await expect(projector.forward(noise(16))).rejects.toThrow('disposed');
  await expect(createGpuProjector(geometry, 'strip', 'cuda')).rejects.toThrow('mode "cuda"');
});

test.each(['webgpu', 'webgl2'])('%s is refused where there is none', async (mode) => {
  const scan = { geometry: square(4, 2), sinogram: noise(8) };
  await expect(createGpuEngine(scan, 'exact', mode)).rejects.toThrow('is not available here');
});
