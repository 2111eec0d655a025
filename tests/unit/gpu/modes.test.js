import { afterEach, expect, test, vi } from 'vitest';
import { probeGraphics } from '../../../src/backends/gpu/modes.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

const stubAdapter = (requestAdapter) => vi.stubGlobal('navigator', { gpu: { requestAdapter } });

function stubWebGl(renderer, { slow = false, floats = true } = {}) {
  const gl = {
    getExtension: (name) => (name === 'EXT_color_buffer_float' && floats ? {} : null),
    getParameter: () => renderer,
  };
  vi.stubGlobal(
    'OffscreenCanvas',
    class {
      getContext = (_, wanted) => (slow && wanted.failIfMajorPerformanceCaveat ? null : gl);
    },
  );
}

test('finds nothing under Node', async () => {
  expect(await probeGraphics()).toEqual([]);
});

test.each([
  [{ vendor: 'nvidia', architecture: 'ampere' }, true],
  [{ vendor: 'google', architecture: 'swiftshader' }, false],
  [{ vendor: '', isFallbackAdapter: true }, false],
])('the adapter %j is hardware: %s', async (info, hardware) => {
  stubAdapter(async () => ({ info }));
  expect(await probeGraphics()).toMatchObject([{ mode: 'webgpu', hardware }]);
});

test.each([
  ['Apple M2', {}, true],
  ['llvmpipe (LLVM 15.0.6, 256 bits)', {}, false],
  ['ANGLE (Microsoft, Microsoft Basic Render Driver Direct3D11)', {}, false],
  ['WebKit WebGL', { slow: true }, false],
])('the WebGL renderer %s %j is hardware: %s', async (renderer, options, hardware) => {
  stubWebGl(renderer, options);
  expect(await probeGraphics()).toEqual([{ mode: 'webgl2', hardware, renderer }]);
});

test('leaves out a failing adapter, and WebGL without float textures', async () => {
  stubAdapter(() => Promise.reject(new Error('blocked')));
  stubWebGl('Mali-G52', { floats: false });
  expect(await probeGraphics()).toEqual([]);
});

test('waits for an adapter that is slow to wake', async () => {
  vi.useFakeTimers();
  stubAdapter(() => new Promise((resolve) => setTimeout(resolve, 5000, { info: {} })));
  const found = probeGraphics();
  await vi.runAllTimersAsync();
  expect(await found).toMatchObject([{ mode: 'webgpu' }]);
});

test('gives up on an adapter that never answers', async () => {
  vi.useFakeTimers();
  stubAdapter(() => new Promise(() => {}));
  stubWebGl('Apple M2');
  const found = probeGraphics();
  await vi.runAllTimersAsync();
  expect(await found).toMatchObject([{ mode: 'webgl2' }]);
});
