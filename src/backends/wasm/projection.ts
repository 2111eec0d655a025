/** The calls that apply one kernel in a context: `data` ← A·`work`, and `work` ← Aᵀ·sinogram. */
import type { Geometry } from '../../core/geometry.ts';
import type { Kernel } from '../../core/operators/operator.ts';
import {
  isVolume,
  rowsOf,
  type AnyGeometry,
  type VolumeGeometry,
} from '../../core/volume/geometry.ts';
import { call, enumValue, type Call, type SinogramAddress } from './calls.ts';
import type { Layout } from './layout.ts';
import { reserved } from './solver/arrays.ts';
import { setKernel } from './volumeCalls.ts';

export interface ProjectionCalls {
  /** Run once, before any other. */
  plan: Call[];
  /** Only reads `work`. */
  beforeForward: Call[];
  forward: Call;
  /** All threads must finish each round before the next. */
  adjoint(sinogram: SinogramAddress): Call[][];
  /** Touches only each thread's own rows of `work`. */
  afterAdjoint: Call[];
}

type BeamCalls = Pick<ProjectionCalls, 'plan' | 'forward' | 'adjoint'>;

const BEAMS: Record<Geometry['beam'], (kernel: Kernel, layout: Layout) => BeamCalls | undefined> = {
  parallel(name, { work: image, transposed, data, planBytes, plans, plannedViews }) {
    const kernel = enumValue('ParallelKernel', name);
    if (kernel === undefined) return undefined;
    const planned = plans.has(name) ? plannedViews : 0;
    const plan = { kernel, plans: plans.get(name), planBytes, planned };
    return {
      plan: [call('planViews', plan)],
      forward: call('projectParallel', { ...plan, image, transposed, sinogram: data }),
      adjoint: (sinogram) => [
        [call('backprojectParallel', { ...plan, image, transposed, sinogram })],
      ],
    };
  },
  fan(name, { work: image, transposed, data }) {
    const kernel = enumValue('FanKernel', name);
    if (kernel === undefined) return undefined;
    return {
      plan: [],
      forward: call('projectFan', { kernel, image, transposed, sinogram: data }),
      adjoint: (sinogram) => [[call('backprojectFan', { kernel, image, transposed, sinogram })]],
    };
  },
};

/** Undefined if assembly/kernels/table.ts does not have the kernel for this beam. */
export function projectionCalls(
  geometry: AnyGeometry,
  kernel: Kernel,
  layout: Layout,
): ProjectionCalls | undefined {
  if (isVolume(geometry)) return volumeCalls(geometry, kernel, layout);
  const { work: image, transposed } = layout;
  const calls = BEAMS[geometry.beam](kernel, layout);
  return (
    calls && {
      ...calls,
      beforeForward: [call('transpose', { image, transposed })],
      afterAdjoint: [call('addTransposed', { image, transposed })],
    }
  );
}

function volumeCalls(geometry: VolumeGeometry, kernel: Kernel, layout: Layout): ProjectionCalls {
  const { work: image, data } = layout;
  const { voxels, rays, obliquity: factors } = reserved(layout.volume);
  const obliquity = kernel === 'fbp' ? undefined : factors;
  const choose = setKernel(geometry, kernel);
  const count = rowsOf(geometry);
  return {
    plan: [],
    beforeForward: [choose, call('volumeToColumns', { image, voxels })],
    forward: call('projectVolume', { voxels, rays, obliquity, sinogram: data }),
    adjoint: (sinogram) => [
      [choose, call('viewsToColumns', { sinogram, rays, obliquity, first: 0, count })],
      [call('backprojectVolume', { voxels, rays, fresh: true, part: 0, parts: 1 })],
      [call('columnsToVolume', { image, voxels, first: 0, count: geometry.depth })],
    ],
    afterAdjoint: [],
  };
}
