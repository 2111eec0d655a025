import type { FbpBackend } from '../../core/fbp/fbp.ts';
import { imageLength, sinogramLength } from '../../core/geometry.ts';
import {
  checkProjector,
  type LinearOperator,
  type ProjectorFactory,
} from '../../core/operators/operator.ts';
import type { AnyGeometry } from '../../core/volume/geometry.ts';
import { WasmContext } from './context.ts';
import { wasmFbp } from './fbp/fbp.ts';
import { filterViews } from './fbp/filter.ts';

/** The fast projector: float32 WebAssembly SIMD on the calling thread. */
export const wasmProjector: FbpBackend<AnyGeometry> = (geometry, kernel) => {
  checkProjector(geometry, kernel);
  // FBP backprojects once, so keeping its plans would gain nothing.
  return kernel === 'fbp'
    ? singleUseProjector(geometry, kernel)
    : WasmContext.solo(geometry, { planned: [kernel] }).projector(kernel);
};
wasmProjector.filterViews = filterViews;
wasmProjector.filterAndBackproject = (views) => wasmFbp(views, singleUseProjector);

/** The same for one application: it keeps no plans, and holds memory only while it works. */
export const singleUseProjector: ProjectorFactory<AnyGeometry> = (geometry, kernel) => {
  checkProjector(geometry, kernel);
  function applying(direction: 'forward' | 'adjoint'): LinearOperator['forward'] {
    return (input, out) => {
      const context = WasmContext.solo(geometry, {});
      context.projector(kernel)[direction](input, out);
      context.dispose();
    };
  }
  const [rows, columns] = [sinogramLength(geometry), imageLength(geometry)];
  return { rows, columns, forward: applying('forward'), adjoint: applying('adjoint') };
};
