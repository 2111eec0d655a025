import GPU, { type KernelRun } from 'gpu.js/dist/gpu-browser.js';

/** Columns, rows and perhaps layers. A kernel indexes them backwards: grid[layer][row][column]. */
export type Shape = Plane | [columns: number, rows: number, layers: number];
export type Plane = [columns: number, rows: number];

/** What differs between GPU.js's modes. */
export interface Platform {
  /** Whether a kernel's result stays on a device, where other kernels can read it. */
  readonly resident: boolean;
  /** Wraps host values as a kernel argument. */
  wrap(values: Float32Array, shape: Shape): unknown;
  compile(parameters: string[], body: string, shape: Shape): KernelRun;
  /** Says why a grid of this shape is too large for the device, if it is. */
  tooLarge(shape: Shape): string | undefined;
  /** A copy of a kernel's result. */
  read(result: unknown, shape: Shape): Promise<Float32Array<ArrayBuffer>>;
  /** Sends queued work on its way and lets news of a loss arrive, without waiting for results. */
  submit(): void | Promise<void>;
  /** Throws if the device is known to be lost or to have dropped work. */
  check(): void;
  dispose(): void;
}

export const KERNEL_SETTINGS = {
  precision: 'single',
  // Otherwise WebGL shaders are declared lowp, which phones take at its word.
  tactic: 'precision',
  // Otherwise every division on some WebGL devices first tests for whole numbers.
  fixIntegerDivisionAccuracy: false,
  // A loop without constant bounds ends silently after this many turns; the default is 1000.
  loopMaxIterations: 2 ** 20,
};

export function sourceOf(parameters: string[], body: string): string {
  return `function (${parameters.join(', ')}) {${body}}`;
}

/** For the graphics modes. Lists its kernels in `made`: `gpu.destroy` frees them only later. */
export function residentKernels(gpu: GPU, made: KernelRun[]) {
  return {
    resident: true,
    wrap: GPU.input,
    compile(parameters: string[], body: string, output: Shape): KernelRun {
      const settings = { ...KERNEL_SETTINGS, output, pipeline: true };
      made.push(gpu.createKernel(sourceOf(parameters, body), settings));
      return made.at(-1)!;
    },
  };
}

export function sizeOf(shape: Shape): number {
  return shape.reduce((product, side) => product * side);
}

/** GPU.js returns a result as nested rows. */
export function joinRows(nested: unknown, shape: Shape): Float32Array<ArrayBuffer> {
  const values = new Float32Array(sizeOf(shape));
  const rows = (nested as Float32Array[][]).flat();
  rows.forEach((row, i) => values.set(row, i * shape[0]));
  return values;
}
