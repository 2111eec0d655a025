import { BINARIES } from './generated/binaries.ts';

/** The exports of assembly/index.ts. All take numbers and return nothing. */
export const KERNEL_NAMES = [
  'setGrids',
  'setFan',
  'planViews',
  'project',
  'backproject',
  'transpose',
  'addTransposed',
  'primalStep',
  'tvStep',
  'dataResidual',
  'filterViews',
  'dataStep',
] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];
export type Kernels = Record<KernelName | 'join', (...args: number[]) => void>;

const modules = new Map<boolean, WebAssembly.Module>();

export function kernelModule(shared: boolean): WebAssembly.Module {
  let module = modules.get(shared);
  if (!module) {
    const bytes = (['fused', 'strict'] as const)
      .map((arithmetic) => atob(BINARIES[`${shared ? 'shared' : 'plain'} ${arithmetic}`]))
      .map((text) => new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)))
      .find((candidate) => WebAssembly.validate(candidate));
    if (!bytes) throw new Error('This browser lacks WebAssembly SIMD. Please use a current one.');
    module = new WebAssembly.Module(bytes);
    modules.set(shared, module);
  }
  return module;
}

/** One thread's instance. `seat` is what assembly/scene.ts `join` takes. */
export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  seat: number[],
): Kernels {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
  kernels.join(...seat);
  return kernels;
}
