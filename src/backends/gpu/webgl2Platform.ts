import GPU, { type KernelRun } from 'gpu.js/dist/gpu-browser.js';
import { InputError } from '../../core/errors.ts';
import { DeviceLostError } from '../../core/models/engine.ts';
import { KERNEL_SETTINGS, residentKernels, sizeOf, type Platform } from './platform.ts';

const lost = () => new DeviceLostError('The WebGL context was lost.');

/**
 * Opens a context of its own. GPU.js points a context's vertex attributes at the buffer of the
 * kernel built last, so on a shared one, destroying that kernel would stop all others drawing.
 */
export function webGl2Platform(): Platform {
  const canvas = typeof OffscreenCanvas === 'undefined' ? undefined : new OffscreenCanvas(1, 1);
  const gl = canvas?.getContext('webgl2', { alpha: false, depth: false, antialias: false });
  if (!gl?.getExtension('EXT_color_buffer_float')) {
    throw new InputError('WebGL2 with float textures is not available here. Use the CPU instead.');
  }
  const gpu = new GPU({ mode: 'webgl2', canvas });
  const maxSide: number = gl.getParameter(gl.MAX_TEXTURE_SIZE);
  const kernels: KernelRun[] = [];
  let fault: Error | undefined;

  function check(): void {
    if (gl!.isContextLost()) throw lost();
    if (fault) throw fault;
  }

  return {
    ...residentKernels(gpu, kernels),
    check,
    submit: () => gl.flush(),
    tooLarge(shape) {
      const sides = GPU.utils.getKernelTextureSize(KERNEL_SETTINGS, shape);
      if (Math.max(...sides) <= maxSide) return undefined;
      return `needs a texture of ${sides.join(' × ')}, and WebGL2 here allows ${maxSide} a side`;
    },
    async read(texture, shape) {
      const rgba = (texture as { renderRawOutput(): Float32Array }).renderRawOutput();
      const code = gl.getError();
      if (code === gl.OUT_OF_MEMORY) fault ??= new Error('The WebGL2 device is out of memory.');
      else if (code !== gl.NO_ERROR) fault ??= new Error(`WebGL2 failed with error ${code}.`);
      // A one-channel texture reads with an alpha of 1. A read that never happened leaves zeros,
      // and the context may be reported lost only later.
      if (rgba[3] !== 1) fault ??= lost();
      check();
      const values = new Float32Array(sizeOf(shape));
      for (let i = 0; i < values.length; i++) values[i] = rgba[4 * i];
      return values;
    },
    dispose() {
      for (const kernel of kernels.splice(0)) kernel.destroy(true);
      gl.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}
