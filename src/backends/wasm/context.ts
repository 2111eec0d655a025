import { centreOf, direction, imageLength, sinogramLength } from '../../core/geometry.ts';
import { checkLength, type Kernel, type LinearOperator } from '../../core/operators/operator.ts';
import { referenceProjector } from '../../core/operators/referenceProjector.ts';
import { parseAnyGeometry } from '../../core/parseGeometry.ts';
import { EDGE_RAMP } from '../../core/projectors/pixelInView.ts';
import type { Vector } from '../../core/vector.ts';
import {
  depthOf,
  isVolume,
  planeOf,
  rowsOf,
  type AnyGeometry,
} from '../../core/volume/geometry.ts';
import { call, type Call, type ImageAddress, type SinogramAddress } from './calls.ts';
import { groupViews } from './families.ts';
import { layOut, PADDING, strideOf, type Layout, type LayoutOptions } from './layout.ts';
import { giveBack, takeMemory } from './memories.ts';
import { compiledModule, instantiate } from './module.ts';
import { projectionCalls, type ProjectionCalls } from './projection.ts';
import { singleThread, startPool, type SpawnThread, type ThreadPool } from './threadPool.ts';
import { setVolume, writeObliquities } from './volumeCalls.ts';

/** The WebAssembly memory and threads of one geometry, and the projectors that run in them. */
export class WasmContext {
  readonly geometry: AnyGeometry;
  readonly layout: Layout;
  readonly pool: ThreadPool;
  readonly buffer: ArrayBufferLike;
  private memory?: WebAssembly.Memory;
  private readonly calls: Partial<Record<Kernel, ProjectionCalls>> = {};

  /** On the calling thread alone. Disposing it is optional. */
  static solo(geometry: AnyGeometry, options: LayoutOptions): WasmContext {
    const layout = layOut(parseAnyGeometry(geometry), 1, options);
    const memory = takeMemory(layout.pages, false);
    const pool = singleThread(instantiate(compiledModule(false), memory, threadCalls(layout)[0]));
    return new WasmContext(geometry, layout, memory, pool);
  }

  static async threaded(
    geometry: AnyGeometry,
    options: LayoutOptions,
    threads: number,
    spawn: SpawnThread,
  ): Promise<WasmContext> {
    const layout = layOut(parseAnyGeometry(geometry), threads, options);
    const memory = takeMemory(layout.pages, true);
    const pool = await startPool(compiledModule(true), memory, threadCalls(layout), spawn);
    return new WasmContext(geometry, layout, memory, pool);
  }

  /** With threads, if more than one is asked for and there is a way to start them. */
  static async open(
    geometry: AnyGeometry,
    options: LayoutOptions,
    threads = 1,
    spawn?: SpawnThread,
  ) {
    return threads > 1 && spawn
      ? WasmContext.threaded(geometry, options, threads, spawn)
      : WasmContext.solo(geometry, options);
  }

  private constructor(
    geometry: AnyGeometry,
    layout: Layout,
    memory: WebAssembly.Memory,
    pool: ThreadPool,
  ) {
    this.geometry = geometry;
    this.layout = layout;
    this.pool = pool;
    this.buffer = memory.buffer;
    this.memory = memory;
    const plane = planeOf(geometry);
    const { width, height, bins, anglesDeg, pixelSize, beam } = plane;
    new Float64Array(this.buffer, layout.directions).set(anglesDeg.flatMap(direction));
    const { singles, families } = groupViews(plane);
    new Int32Array(this.buffer, layout.viewGroups).set([...singles, ...families.flat()]);
    pool.run(
      call('setGeometry', {
        columns: width,
        rows: height,
        binCount: bins,
        viewCount: anglesDeg.length,
        slices: depthOf(geometry),
        detectorRows: rowsOf(geometry),
        axisBin: centreOf(geometry),
        pixelWidth: pixelSize,
        binsPerPixel: layout.density,
        sourcePixels: beam === 'fan' ? plane.sourceOrigin / pixelSize : 0,
        rampPixels: EDGE_RAMP[beam],
        zeroBins: layout.margin,
        cosSin: layout.directions,
        singleCount: singles.length,
        familyCount: families.length,
        viewGroups: layout.viewGroups,
      }),
    );
    if (isVolume(geometry) && layout.volume) {
      pool.run(setVolume(geometry));
      writeObliquities(geometry, layout.volume, this.buffer);
    }
    for (const kernel of layout.plans.keys()) pool.run(...(this.callsOf(kernel)?.plan ?? []));
  }

  get threads(): number {
    return this.layout.threads.length;
  }

  /** It uses only the scratch buffers, so it may be applied between a solver's iterations. */
  projector(kernel: Kernel): LinearOperator {
    if (!this.callsOf(kernel)) return referenceProjector(this.geometry, kernel);
    const { work, data } = this.layout;
    const rows = sinogramLength(this.geometry);
    const columns = imageLength(this.geometry);
    return {
      rows,
      columns,
      backend: 'wasm',
      forward: (image, out) => {
        checkLength('The image', image, columns);
        this.writeImage(work, image);
        this.project(kernel);
        out.set(this.sinogram(data));
      },
      adjoint: (sinogram, out) => {
        checkLength('The sinogram', sinogram, rows);
        this.sinogram(data).set(sinogram);
        this.backproject(kernel, data);
        this.readImage(work, out);
      },
    };
  }

  /** data ← A·work. The calls `before` share its first round, and may not write `work`. */
  project(kernel: Kernel, ...before: Call[]): void {
    const calls = this.callsOf(kernel);
    this.pool.run(...before, ...(calls?.beforeForward ?? []));
    if (calls) return this.pool.run(calls.forward);
    const image = this.readImage(this.layout.work, new Float32Array(imageLength(this.geometry)));
    referenceProjector(this.geometry, kernel).forward(image, this.sinogram(this.layout.data));
  }

  /** work ← Aᵀ·sinogram. The calls `after` may read each thread's own rows of `work`. */
  backproject(kernel: Kernel, sinogram: SinogramAddress, ...after: Call[]): void {
    const calls = this.callsOf(kernel);
    if (calls) {
      for (const round of calls.adjoint(sinogram)) this.pool.run(...round);
    } else {
      const image = new Float32Array(imageLength(this.geometry));
      referenceProjector(this.geometry, kernel).adjoint(this.sinogram(sinogram), image);
      this.writeImage(this.layout.work, image);
    }
    this.pool.run(...(calls?.afterAdjoint ?? []), ...after);
  }

  sinogram(address: SinogramAddress): Float32Array {
    return new Float32Array(this.buffer, address, sinogramLength(this.geometry));
  }

  /** An image with its padding. Of a volume, `slices` may be only the first. */
  paddedImage(address: ImageAddress, slices = depthOf(this.geometry)): Float32Array {
    const { width, height } = this.geometry;
    return new Float32Array(this.buffer, address, strideOf(width) * height * slices);
  }

  writeImage(address: ImageAddress, image: Vector): void {
    const { width } = this.geometry;
    new Float32Array(this.buffer, address - 4 * PADDING, PADDING).fill(0);
    const padded = this.paddedImage(address);
    for (let row = 0, stride = strideOf(width); row * stride < padded.length; row++) {
      padded.set(image.subarray(row * width, (row + 1) * width), row * stride);
      padded.fill(0, row * stride + width, (row + 1) * stride);
    }
  }

  readImage<V extends Vector>(address: ImageAddress, out: V, slices?: number): V {
    const { width } = this.geometry;
    const padded = this.paddedImage(address, slices);
    for (let row = 0, stride = strideOf(width); row * stride < padded.length; row++) {
      out.set(padded.subarray(row * stride, row * stride + width), row * width);
    }
    return out;
  }

  /** Neither it nor its projectors may be used afterwards. */
  dispose(): void {
    this.pool.stop();
    if (this.memory) giveBack(this.memory);
    this.memory = undefined;
  }

  /** Undefined for a projector with no fast kernel, which then runs through the plain reference. */
  private callsOf(kernel: Kernel) {
    return (this.calls[kernel] ??= projectionCalls(this.geometry, kernel, this.layout));
  }
}

function threadCalls({ threads }: Layout): Call[] {
  return threads.map((own, index) => call('setThread', { index, count: threads.length, ...own }));
}
