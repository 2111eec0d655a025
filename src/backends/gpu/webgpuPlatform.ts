import GPU, { type KernelRun } from 'gpu.js/dist/gpu-browser.js';
import { InputError, messageOf } from '../../core/errors.ts';
import { DeviceLostError } from '../../core/models/engine.ts';
import { joinRows, residentKernels, sizeOf, type Platform } from './platform.ts';

const lost = () => new DeviceLostError('The WebGPU device was lost.');

/** GPU.js keeps one device for the whole thread, and asks for a new one once that is lost. */
export async function webGpuPlatform(): Promise<Platform> {
  const context = await GPU.WebGPUContext.acquire().catch((cause: unknown) => {
    throw new InputError('WebGPU is not available here. Use WebGL2 or the CPU instead.', { cause });
  });
  const { device } = context;
  const gpu = new GPU({ mode: 'webgpu' });
  const maxBytes = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
  const kernels: KernelRun[] = [];
  let fault: Error | undefined;

  // Work on a buffer that could not be allocated is dropped, and its result reads as zeros.
  // GPU.js only logs that.
  const onError = ({ error }: GPUUncapturedErrorEvent) => {
    fault ??= new Error(`WebGPU failed: ${error.message}`);
  };
  device.addEventListener('uncapturederror', onError);

  function check(): void {
    if (context.isLost) throw lost();
    if (fault) throw fault;
  }

  return {
    ...residentKernels(gpu, kernels),
    check,
    async submit() {
      // A lost device accepts work in silence. An empty error scope is the cheapest round trip.
      device.pushErrorScope('internal');
      await device.popErrorScope();
    },
    tooLarge(shape) {
      const bytes = 4 * sizeOf(shape);
      if (bytes <= maxBytes) return undefined;
      return `needs a buffer of ${bytes} bytes, and WebGPU here allows ${maxBytes}`;
    },
    async read(buffer, shape) {
      const rows = await (buffer as { toArray(): Promise<unknown> }).toArray().catch((error) => {
        // A read in flight is aborted before the device is reported lost.
        throw error?.name === 'AbortError'
          ? lost()
          : new Error(`WebGPU failed: ${messageOf(error)}`);
      });
      check();
      return joinRows(rows, shape);
    },
    dispose() {
      device.removeEventListener('uncapturederror', onError);
      for (const kernel of kernels.splice(0)) kernel.destroy(true);
    },
  };
}
