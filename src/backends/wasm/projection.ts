/** The calls that apply one kernel in a context: `data` ← A·`work`, and `work` ← Aᵀ·sinogram. */
import type { Geometry } from '../../core/geometry.ts';
import type { Kernel } from '../../core/operators/operator.ts';
import { call, enumValue, type Call, type SinogramAddress } from './calls.ts';
import type { Layout } from './layout.ts';

export interface ProjectionCalls {
  /** Run once, before any other. */
  plan: Call[];
  /** Touches only each thread's own rows of `work`. */
  beforeForward: Call[];
  forward: Call;
  adjoint(sinogram: SinogramAddress): Call;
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
      adjoint: (sinogram) => call('backprojectParallel', { ...plan, image, transposed, sinogram }),
    };
  },
  fan(name, { work: image, transposed, data }) {
    const kernel = enumValue('FanKernel', name);
    if (kernel === undefined) return undefined;
    return {
      plan: [],
      forward: call('projectFan', { kernel, image, transposed, sinogram: data }),
      adjoint: (sinogram) => call('backprojectFan', { kernel, image, transposed, sinogram }),
    };
  },
};

/** Undefined if assembly/kernels/table.ts does not have the kernel for this beam. */
export function projectionCalls(
  { beam }: Geometry,
  kernel: Kernel,
  layout: Layout,
): ProjectionCalls | undefined {
  const { work: image, transposed } = layout;
  const calls = BEAMS[beam](kernel, layout);
  return (
    calls && {
      ...calls,
      beforeForward: [call('transpose', { image, transposed })],
      afterAdjoint: [call('addTransposed', { image, transposed })],
    }
  );
}
