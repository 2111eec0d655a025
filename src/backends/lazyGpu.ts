/**
 * The GPU.js entry points, behind dynamic imports: GPU.js is large and often not needed. What runs
 * on a graphics device is checked against the CPU first, and rejects if it differs.
 */
import type { Engine } from '../core/models/engine.ts';
import type { Backprojector, ProjectorKind } from '../core/operators/operator.ts';
import type { Scan } from '../core/scan.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import type { GpuMode, GraphicsMode } from './gpu/modes.ts';
import type { GpuProjector } from './gpu/projector.ts';

/** A ray-driven projector and its pixel-driven transpose. `webasm` and `cpu` also run in Node. */
export async function createGpuProjector(
  geometry: AnyGeometry,
  kind: ProjectorKind,
  mode: GpuMode,
): Promise<GpuProjector> {
  const create = (await import('./gpu/projector.ts')).createGpuProjector;
  if (mode !== 'webgpu' && mode !== 'webgl2') return create(geometry, kind, mode);
  const { checkedProjector } = await import('./gpu/check/projector.ts');
  return checkedProjector(await create(geometry, kind, mode), geometry, kind);
}

/** `iterate` only queues its kernels. To time it, end with `sums`, which waits for the device. */
export async function createGpuEngine(
  scan: Scan,
  backprojector: Backprojector,
  mode: GraphicsMode,
): Promise<Engine> {
  const [{ createGpuEngine: create }, { checkEngine }] = await Promise.all([
    import('./gpu/engine.ts'),
    import('./gpu/check/engine.ts'),
  ]);
  const engine = await create(scan, backprojector, mode);
  try {
    await checkEngine(engine, scan, backprojector);
    return engine;
  } catch (error) {
    engine.dispose();
    throw error;
  }
}
