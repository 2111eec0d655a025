/**
 * The parts of GPU.js in use. Its main entry loads native modules; this bundle needs none and also
 * runs under Node. Its own typings leave out what is read here to tell what really happened.
 */
declare module 'gpu.js/dist/gpu-browser.js' {
  export interface KernelRun {
    (...args: unknown[]): unknown;
    /** Replaced without an error when GPU.js falls back to JavaScript. */
    kernel: object;
    setOutput(shape: number[]): void;
    destroy(forgetCanvas: boolean): void;
  }

  export default class GPU {
    constructor(settings: { mode: string; canvas?: OffscreenCanvas });
    createKernel(source: string, settings: object): KernelRun;
    static WebGPUKernel: new () => object;
    static WebGL2Kernel: new () => object;
    static WebAssemblyKernel: new () => object;
    static input(values: Float32Array, shape: number[]): object;
    static utils: { getKernelTextureSize(settings: object, shape: number[]): Int32Array };
    static WebGPUContext: { acquire(): Promise<{ device: GPUDevice; isLost: boolean }> };
  }
}
