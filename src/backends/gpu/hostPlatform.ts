import GPU, { type KernelRun } from 'gpu.js/dist/gpu-browser.js';
import {
  joinRows,
  KERNEL_SETTINGS,
  sizeOf,
  sourceOf,
  type Platform,
  type Shape,
} from './platform.ts';

/** A kernel's grids share one WebAssembly memory of at most twice this. */
const MAX_BYTES = 2 ** 31;

const onHost = {
  resident: false,
  tooLarge(shape: Shape) {
    const bytes = 4 * sizeOf(shape);
    if (bytes <= MAX_BYTES) return undefined;
    return `needs an array of ${bytes} bytes, and GPU.js here allows ${MAX_BYTES}`;
  },
  submit() {},
  check() {},
  dispose() {},
};

/** GPU.js's plain JavaScript mode. */
export const cpuPlatform: Platform = {
  ...onHost,
  wrap: GPU.input,
  compile(parameters, body, output) {
    const gpu = new GPU({ mode: 'cpu' });
    return gpu.createKernel(sourceOf(parameters, body), { ...KERNEL_SETTINGS, output });
  },
  read: async (rows, shape) => joinRows(rows, shape),
};

/**
 * GPU.js compiles every size into the WebAssembly module, and a new module starts unoptimised.
 * Rounding the outermost side up lets one warm module serve many view counts. A grid with layers
 * stays as it is, since its padding could be many times its size.
 */
const SIDE_STEP = 128;

function roundedUp(shape: Shape): Shape {
  return shape.length === 3 ? shape : [shape[0], SIDE_STEP * Math.ceil(shape[1] / SIDE_STEP)];
}

/** Kernels outlive their users, for the same reason. Sources hold no sizes, so they are few. */
const kernels = new Map<string, KernelRun>();

function sharedKernel(source: string, output: Shape): KernelRun {
  if (!kernels.has(source)) {
    const kernel = new GPU({ mode: 'webasm' }).createKernel(source, {
      ...KERNEL_SETTINGS,
      output,
      dynamicOutput: true,
      dynamicArguments: true,
      // Each module has its own memory, and GPU.js would keep the last eight.
      moduleCacheLimit: 2,
    });
    kernels.set(source, kernel);
  }
  return kernels.get(source)!;
}

/** GPU.js's WebAssembly SIMD mode, for kernels with two-dimensional results. */
export const webasmPlatform: Platform = {
  ...onHost,
  wrap(values, shape) {
    const padded = new Float32Array(sizeOf(roundedUp(shape)));
    padded.set(values);
    return GPU.input(padded, roundedUp(shape));
  },
  compile(parameters, body, shape) {
    const output = roundedUp(shape);
    const guardedBody = `if (this.thread.y >= rowsInUse) return 0; ${body}`;
    const shared = sharedKernel(sourceOf([...parameters, 'rowsInUse'], guardedBody), output);
    const run = (...args: unknown[]) => {
      shared.setOutput(output);
      return (shared(...args, shape[1]) as Float32Array[]).slice(0, shape[1]);
    };
    return Object.defineProperty(run, 'kernel', { get: () => shared.kernel }) as KernelRun;
  },
  read: cpuPlatform.read,
};
