// Adds a row to the table of projectors, with no fast kernel on any back end.
import { describe, expect, test, vi } from 'vitest';
import { createGpuProjector } from '../../../src/backends/gpu/projector.ts';
import { WasmContext } from '../../../src/backends/wasm/context.ts';
import { singleUseProjector, wasmProjector } from '../../../src/backends/wasm/projector.ts';
import * as operators from '../../../src/core/operators/operator.ts';
import { referenceProjector } from '../../../src/core/operators/referenceProjector.ts';
import { relativeError } from '../../../src/core/vector.ts';
import { noise, square } from '../../support/geometries.js';

vi.mock('../../../src/core/projectors/table.ts', async (original) => {
  const footprint = ({ position }, bin) => Number(bin === Math.round(position));
  const nearest = { label: 'nearest bin', forward: true, footprint };
  return { PROJECTORS: { ...(await original()).PROJECTORS, nearest } };
});

const { applyAdjoint, applyForward } = operators;

test('it is in every list of names', () => {
  const { PROJECTOR_KINDS, FORWARD_PROJECTORS, BACKPROJECTORS } = operators;
  for (const list of [PROJECTOR_KINDS, FORWARD_PROJECTORS, BACKPROJECTORS])
    expect(list).toContain('nearest');
});

describe.each([
  ['parallel', square(7, 5, { bins: 13 })],
  ['fan', square(7, 5, { bins: 13, beam: 'fan', sourceOrigin: 30, sourceDetector: 30 })],
])('%s beam', (_, geometry) => {
  const [x, y] = [noise(49, 1), noise(65, 2)];
  const plain = referenceProjector(geometry, 'nearest');
  const expected = [applyForward(plain, x), applyAdjoint(plain, y)];

  test('the reference has its weights', () => {
    expect(applyAdjoint(plain, new Float32Array(65).fill(1))).toEqual(new Float32Array(49).fill(5));
  });

  test.each([wasmProjector, singleUseProjector])('%o runs it', (make) => {
    const projector = make(geometry, 'nearest');
    expect([applyForward(projector, x), applyAdjoint(projector, y)]).toEqual(expected);
  });

  test('it runs on the buffers of the WebAssembly engine', () => {
    const context = WasmContext.solo(geometry, { planned: ['nearest'] });
    const { work, data } = context.layout;
    context.writeImage(work, x);
    context.project('nearest');
    expect(context.sinogram(data)).toEqual(expected[0]);
    context.sinogram(data).set(y);
    context.backproject('nearest', data);
    expect(context.readImage(work, new Float32Array(49))).toEqual(expected[1]);
  });

  test.each(['webasm', 'cpu'])('GPU.js %s runs it, and says how', async (mode) => {
    const projector = await createGpuProjector(geometry, 'nearest', mode);
    expect(relativeError(await projector.forward(x), expected[0])).toBe(0);
    expect(relativeError(await projector.adjoint(y), expected[1])).toBe(0);
    expect(projector.backend).toBe('reference');
  });
});
