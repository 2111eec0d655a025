/**
 * One way to run GPU.js kernels in all its modes.
 *
 * Kernels are source strings, which a minifier leaves alone. Every number reaches them as an
 * argument: a GPU.js constant is compiled in, and typed as an integer when it happens to be whole.
 */
import GPU, { type KernelRun } from 'gpu.js/dist/gpu-browser.js';
import { InputError, quote } from '../../core/errors.ts';
import type { BackendName } from '../../core/models/engine.ts';
import { cpuPlatform, webasmPlatform } from './hostPlatform.ts';
import type { GpuMode } from './modes.ts';
import type { Platform, Shape } from './platform.ts';
import { webGl2Platform } from './webgl2Platform.ts';
import { webGpuPlatform } from './webgpuPlatform.ts';

/** Float32 values where kernels can read them. */
export interface Grid {
  readonly shape: Shape;
  readonly data: unknown;
}

/**
 * Runs a function body once for each cell, with the named values in scope. Give the same names on
 * every call, with at most seven grids (WebGPU binds eight buffers). A kernel owns its result and
 * overwrites it on the next call, so it cannot read its own result.
 */
export type Kernel = (values: Record<string, Grid | number>) => Promise<Grid>;

export interface Device {
  /** What ran the last kernel. */
  readonly backend: BackendName;
  /** How many values one dispatch may gather: see tiles.ts. */
  readonly maxReads: number;
  kernel(body: string, shape: Shape): Kernel;
  /** Makes a place for values from the host. Each call of the result overwrites it. */
  slot(shape: Shape): (values: Float32Array) => Promise<Grid>;
  /** Copies a kernel's result to the host, once the device has finished it. */
  read(grid: Grid): Promise<Float32Array<ArrayBuffer>>;
  /** Ends a batch of kernels that nobody reads yet. Rejects if the device is lost. */
  submit(): Promise<void>;
  /** Throws unless the device can hold a grid of this shape. */
  checkFits(what: string, shape: Shape): void;
  dispose(): void;
}

/**
 * Kernels are only queued. A read now and then keeps a fast caller from queueing minutes. With 8,
 * the wait for the device is spread over several iterations, and a stop still takes effect soon.
 */
const MAX_QUEUED_BATCHES = 8;

/** Small enough that even a GPU that gathers only 10⁸ values a second is not reset. */
export const MAX_READS = 2 ** 27;

/** A cell of the grid `name` at the kernel's own position. */
export function here(name: string, shape: Shape): string {
  return `${name}${shape.length === 3 ? '[this.thread.z]' : ''}[this.thread.y][this.thread.x]`;
}

/** Goes by class: `gpu.mode` is only what was asked for, and a WebGL kernel's mode is 'gpu'. */
function backendOf({ kernel }: KernelRun): GpuMode {
  if (kernel instanceof GPU.WebGPUKernel) return 'webgpu';
  if (kernel instanceof GPU.WebGL2Kernel) return 'webgl2';
  return kernel instanceof GPU.WebAssemblyKernel ? 'webasm' : 'cpu';
}

async function openPlatform(mode: GpuMode): Promise<Platform> {
  if (mode === 'webgpu') return webGpuPlatform();
  if (mode === 'webgl2') return webGl2Platform();
  if (mode === 'webasm') return webasmPlatform;
  if (mode === 'cpu') return cpuPlatform;
  throw new InputError(
    `There is no GPU.js mode ${quote(mode)}; use webgpu, webgl2, webasm or cpu.`,
  );
}

/** Opens a device for `build`, and closes it again if that fails. */
export async function withDevice<T>(
  mode: GpuMode,
  build: (device: Device) => Promise<T>,
  maxReads?: number,
): Promise<T> {
  const device = createDevice(await openPlatform(mode), mode, maxReads);
  try {
    return await build(device);
  } catch (error) {
    device.dispose();
    throw error;
  }
}

function createDevice(
  platform: Platform,
  mode: GpuMode,
  maxReads = platform.resident ? MAX_READS : Infinity,
): Device {
  let backend: BackendName = mode;
  let disposed = false;
  let queued = 0;

  function check(): void {
    if (disposed) throw new Error(`This ${mode} back end was used after it was disposed.`);
    platform.check();
  }

  /** On a lost device GPU.js fails in many ways, or not at all. Report the loss instead. */
  async function guarded<T>(work: () => T): Promise<Awaited<T>> {
    check();
    try {
      return await work();
    } finally {
      check();
    }
  }

  function kernel(body: string, shape: Shape): Kernel {
    let names: string[];
    let run: KernelRun | undefined;
    return (values) =>
      guarded(async () => {
        names ??= Object.keys(values);
        run ??= platform.compile(names, body, shape);
        const args = names.map((name) => values[name]);
        const data = await run(...args.map((arg) => (typeof arg === 'number' ? arg : arg.data)));
        backend = backendOf(run);
        if (platform.resident && backend !== mode) {
          throw new Error(`GPU.js could not run a kernel on ${mode} and fell back to ${backend}.`);
        }
        return { shape, data };
      });
  }

  function read({ data, shape }: Grid) {
    queued = 0;
    return guarded(() => platform.read(data, shape));
  }

  const marker = kernel('return value;', [1, 1]);

  return {
    get backend() {
      return backend;
    },
    maxReads,
    kernel,
    slot(shape) {
      // GPU.js uploads a plain array on every call; a kernel's result stays on the device.
      const copy = kernel(`return ${here('source', shape)};`, shape);
      return async (values) => {
        const source = { shape, data: platform.wrap(values, shape) };
        return platform.resident ? copy({ source }) : source;
      };
    },
    read,
    async submit() {
      if (++queued < MAX_QUEUED_BATCHES) await guarded(platform.submit);
      else await read(await marker({ value: 0 }));
    },
    checkFits(what, shape) {
      const reason = platform.tooLarge(shape);
      if (reason) throw new InputError(`${what} ${reason}. Use a smaller size or the CPU.`);
    },
    dispose() {
      if (!disposed) platform.dispose();
      disposed = true;
    },
  };
}
