import { imageLength, sinogramLength } from '../../../core/geometry.ts';
import {
  applyAdjoint,
  applyForward,
  type ProjectorKind,
} from '../../../core/operators/operator.ts';
import type { AnyGeometry } from '../../../core/volume/geometry.ts';
import { singleUseProjector } from '../../wasm/projector.ts';
import type { GpuProjector } from '../projector.ts';
import { expectSame, fewViews, madeUp } from './compare.ts';

/** Each direction is checked before its first use, and rejects every call if it fails. */
export function checkedProjector(
  projector: GpuProjector,
  geometry: AnyGeometry,
  kind: ProjectorKind,
): GpuProjector {
  const few = fewViews(geometry);
  const onCpu = singleUseProjector(few.geometry, kind);

  async function checkForward(): Promise<void> {
    const image = madeUp(imageLength(geometry), 1, 1);
    const got = await projector.forward(image);
    expectSame('projection', got, applyForward(onCpu, image), few.pick);
  }
  async function checkAdjoint(): Promise<void> {
    const data = madeUp(sinogramLength(few.geometry), 1, 2);
    const got = await projector.adjoint(few.place(data));
    expectSame('backprojection', got, applyAdjoint(onCpu, data));
  }

  const checks: { forward?: Promise<void>; adjoint?: Promise<void> } = {};
  return {
    get backend() {
      return projector.backend;
    },
    forward: (image) => (checks.forward ??= checkForward()).then(() => projector.forward(image)),
    adjoint: (data) => (checks.adjoint ??= checkAdjoint()).then(() => projector.adjoint(data)),
    dispose: () => projector.dispose(),
  };
}
