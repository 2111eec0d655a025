import { describe, expect, test, vi } from 'vitest';
import { MAX_READS, withDevice } from '../../../src/backends/gpu/device.ts';
import { inPieces } from '../../../src/backends/gpu/pieces.ts';
import { createGpuEngine, createGpuProjector } from '../../../src/backends/lazyGpu.ts';
import { imageLength, sinogramLength } from '../../../src/core/geometry.ts';
import { PROJECTOR_KINDS } from '../../../src/core/operators/operator.ts';
import { compareBalls, compareProjector } from '../../e2e/gpu-harness/projectors.js';
import { coneGeometry } from '../../support/balls.js';
import { OVERSIZED, toleranceOf, VOLUME_GEOMETRIES } from './volumeCases.js';

describe.each(['webasm', 'cpu'])('volumes in %s', (mode) => {
  test.each(PROJECTOR_KINDS)('%s matches the reference and passes the dot test', async (kind) => {
    for (const [name, geometry] of Object.entries(VOLUME_GEOMETRIES)) {
      const result = await compareProjector(geometry, kind, mode);
      expect(result.backend).toBe(mode);
      expect(result.forward, name).toBeLessThan(toleranceOf(geometry, kind));
      expect(result.adjoint, name).toBeLessThan(toleranceOf(geometry, kind));
      expect(result.dotTest, name).toBeLessThan(2e-6);
    }
  });

  test('the strip gives the line integrals of balls', async () => {
    const { backend, error } = await compareBalls(coneGeometry(5), mode);
    expect(backend).toBe(mode);
    expect(error).toBeLessThan(0.03);
  });

  test('a size that cannot be held is named', async () => {
    await expect(createGpuProjector(OVERSIZED, 'strip', mode)).rejects.toThrow(
      /1000 views × 4096 rows × 4096 bins needs .* here allows/,
    );
    const volume = coneGeometry(1, { width: 900, height: 800, depth: 1000, pixelSize: 0.02 });
    await expect(createGpuProjector(volume, 'strip', mode)).rejects.toThrow(
      /900 × 800 × 1000 voxels needs .* here allows/,
    );
  });
});

test.each([8, 24])('a cube of side %i takes a few reads for each voxel and view', async (side) => {
  const [cube, detector] = [
    { width: side, height: side, depth: side, pixelSize: 16 / side },
    { bins: side, binSize: 30 / side, rows: side, rowSize: 30 / side },
  ];
  const geometry = coneGeometry(3, { ...cube, ...detector, centre: side / 2, centreRow: side / 2 });
  const projector = await createGpuProjector(geometry, 'strip', 'cpu');
  const lengths = { forward: imageLength(geometry), adjoint: sinogramLength(geometry) };
  for (const [way, length] of Object.entries(lengths)) {
    let reads = 0;
    const counted = new Proxy(new Float32Array(length), {
      get: (values, key) => (reads++, values[key]),
    });
    await projector[way](counted);
    expect(reads / (3 * side ** 3), way).toBeGreaterThan(2);
    expect(reads / (3 * side ** 3), way).toBeLessThan(6);
  }
});

test.each([
  [1, 1],
  [MAX_READS / 8, 4],
  [MAX_READS, 15],
])('cells of %i reads are computed in %i pieces, each in its place', async (reads, pieces) => {
  await withDevice('cpu', async (device) => {
    const read = vi.spyOn(device, 'read');
    const body = 'return i + 2 * j + 10 * k;';
    const gather = inPieces(device, { shape: [2, 5, 3], indices: ['i', 'j', 'k'], body, reads });
    expect([...(await gather({}))]).toEqual([...Array(30).keys()]);
    expect(read).toHaveBeenCalledTimes(pieces);
  });
});

test('arrays of the wrong length are refused', async () => {
  const projector = await createGpuProjector(coneGeometry(1), 'strip', 'cpu');
  const slice = new Float32Array(40 * 34);
  await expect(projector.forward(slice)).rejects.toThrow('volume has 1360 values where 38080');
  await expect(projector.adjoint(slice)).rejects.toThrow('scan has 1360 values where 2080');
});

test.each(['an oblong cone with offsets', 'an off-centre stack'])(
  'the engine refuses %s',
  async (name) => {
    const geometry = VOLUME_GEOMETRIES[name];
    const scan = { geometry, sinogram: new Float32Array(sinogramLength(geometry)) };
    await expect(createGpuEngine(scan, 'exact', 'webgpu')).rejects.toThrow(
      `single slices, and a ${geometry.beam} is a volume`,
    );
  },
);
