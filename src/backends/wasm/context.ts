import {
  centreOf,
  direction,
  imageLength,
  sinogramLength,
  type Geometry,
} from '../../core/geometry.ts';
import { EDGE_RAMP } from '../../core/operators/footprint.ts';
import {
  checkLength,
  PROJECTOR_KINDS,
  type Kernel,
  type LinearOperator,
} from '../../core/operators/operator.ts';
import { parseGeometry } from '../../core/parseGeometry.ts';
import type { Vector } from '../../core/vector.ts';
import { instantiate, kernelModule } from './kernels.ts';
import { layOut, PADDING, strideOf, type Layout, type LayoutOptions } from './layout.ts';
import { giveBack, takeMemory } from './memories.ts';
import {
  startPool,
  singleThread,
  type Call,
  type SpawnThread,
  type ThreadPool,
} from './threadPool.ts';

/** In the order of the constants in assembly/scene.ts. */
const KERNELS: readonly Kernel[] = [...PROJECTOR_KINDS, 'fbp'];

/** The WebAssembly memory and threads of one geometry, and the projectors that run in them. */
export class WasmContext {
  readonly geometry: Geometry;
  readonly layout: Layout;
  readonly pool: ThreadPool;
  readonly buffer: ArrayBufferLike;
  private memory?: WebAssembly.Memory;

  /** On the calling thread alone. Disposing it is optional. */
  static solo(geometry: Geometry, options: LayoutOptions): WasmContext {
    const layout = layOut(parseGeometry(geometry), 1, options);
    const memory = takeMemory(layout.pages, false);
    const pool = singleThread(instantiate(kernelModule(false), memory, seatsOf(layout)[0]));
    return new WasmContext(geometry, layout, memory, pool);
  }

  static async threaded(
    geometry: Geometry,
    options: LayoutOptions,
    threads: number,
    spawn: SpawnThread,
  ): Promise<WasmContext> {
    const layout = layOut(parseGeometry(geometry), threads, options);
    const memory = takeMemory(layout.pages, true);
    const pool = await startPool(kernelModule(true), memory, seatsOf(layout), spawn);
    return new WasmContext(geometry, layout, memory, pool);
  }

  private constructor(
    geometry: Geometry,
    layout: Layout,
    memory: WebAssembly.Memory,
    pool: ThreadPool,
  ) {
    this.geometry = geometry;
    this.layout = layout;
    this.pool = pool;
    this.buffer = memory.buffer;
    this.memory = memory;
    const { width, height, bins, anglesDeg, pixelSize, beam } = geometry;
    const { density, margin, directions, planBytes, plannedViews } = layout;
    new Float64Array(this.buffer, directions).set(anglesDeg.flatMap(direction));
    const grids = [width, height, bins, anglesDeg.length, centreOf(geometry), pixelSize, density];
    pool.run(
      ['setGrids', ...grids, EDGE_RAMP[beam], margin, directions],
      ['setFan', beam === 'fan' ? geometry.sourceOrigin / pixelSize : 0],
    );
    for (const [kernel, plans] of layout.plans) {
      pool.run(['planViews', KERNELS.indexOf(kernel), plans, planBytes, plannedViews]);
    }
  }

  get threads(): number {
    return this.layout.seats.length;
  }

  /** It uses only the scratch buffers, so it may be applied between a solver's iterations. */
  projector(kernel: Kernel): LinearOperator {
    const { work, data } = this.layout;
    const rows = sinogramLength(this.geometry);
    const columns = imageLength(this.geometry);
    return {
      rows,
      columns,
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

  /** data ← A·work. `beside` runs first, with the same rows on each thread as `work` has. */
  project(kernel: Kernel, ...beside: Call[]): void {
    const { work, transposed, data } = this.layout;
    this.pool.run(...beside, ...this.whenTransposed('transpose'));
    this.pool.run(['project', ...this.plansOf(kernel), work, transposed, data]);
  }

  /** work ← Aᵀ·sinogram. `then` follows on each thread's own rows. */
  backproject(kernel: Kernel, sinogram: number, ...then: Call[]): void {
    const { work, transposed } = this.layout;
    this.pool.run(['backproject', ...this.plansOf(kernel), work, transposed, sinogram]);
    this.pool.run(...this.whenTransposed('addTransposed'), ...then);
  }

  sinogram(address: number): Float32Array {
    return new Float32Array(this.buffer, address, sinogramLength(this.geometry));
  }

  /** An image with its padding. */
  paddedImage(address: number): Float32Array {
    const { width, height } = this.geometry;
    return new Float32Array(this.buffer, address, strideOf(width) * height);
  }

  writeImage(address: number, image: Vector): void {
    const { width, height } = this.geometry;
    new Float32Array(this.buffer, address - 4 * PADDING, PADDING).fill(0);
    const padded = this.paddedImage(address);
    for (let row = 0, stride = strideOf(width); row < height; row++) {
      padded.set(image.subarray(row * width, (row + 1) * width), row * stride);
      padded.fill(0, row * stride + width, (row + 1) * stride);
    }
  }

  readImage<V extends Vector>(address: number, out: V): V {
    const { width, height } = this.geometry;
    const padded = this.paddedImage(address);
    for (let row = 0, stride = strideOf(width); row < height; row++) {
      out.set(padded.subarray(row * stride, row * stride + width), row * width);
    }
    return out;
  }

  /** Neither it nor its projectors may be used afterwards. */
  dispose(): void {
    this.pool.dismiss();
    if (this.memory) giveBack(this.memory);
    this.memory = undefined;
  }

  private whenTransposed(name: 'transpose' | 'addTransposed'): Call[] {
    const { work, transposed } = this.layout;
    return transposed ? [[name, work, transposed]] : [];
  }

  private plansOf(kernel: Kernel): number[] {
    const { plans, planBytes, plannedViews } = this.layout;
    const address = plans.get(kernel);
    return [KERNELS.indexOf(kernel), address ?? 0, planBytes, address ? plannedViews : 0];
  }
}

function seatsOf({ seats }: Layout): number[][] {
  return seats.map((s, i) => [i, seats.length, s.table, s.detector, s.sparePlan, s.sums]);
}
