/** The regularisers that have kernels, in assembly/solver/regularisers.ts. */
import type { Steps } from '../../../core/models/engine.ts';
import type { RegulariserName } from '../../../core/models/regularisers/table.ts';
import { DEFAULT_TGV_RATIO } from '../../../core/models/regularisers/tgv.ts';
import type { Weights } from '../../../core/models/weights.ts';
import { call, type Call, type ImageAddress } from '../calls.ts';
import { reserved, type Channel, type SolverArrays } from './arrays.ts';

/** Its part of the iteration. The image's share of its adjoint is ∇ᵀ(px, py, pz), which `primalStep` adds. */
export interface RegulariserStep {
  /** The channels of the unknown after the image, and its duals, in the order of EngineState. */
  channels: Channel[];
  duals: ImageAddress[];
  /** Puts its adjoint into the `work` of those channels. */
  adjoint(weights: Weights): Call[];
  dualStep(weights: Weights, steps: Steps): Call;
}

export const REGULARISER_STEPS: Partial<
  Record<RegulariserName, (arrays: SolverArrays) => RegulariserStep>
> = {
  tv: ({ picture: { work, xNew }, px, py, pz }) => ({
    channels: [],
    duals: pz ? [px, py, pz] : [px, py],
    adjoint: () => [],
    dualStep: ({ lambda, epsilon }, { sigmaP: sigma, relaxation }) =>
      call('tvStep', { xBar: work, xNew, px, py, pz, sigma, lambda, epsilon, relaxation }),
  }),
  tgv({ picture: { work, xNew }, px, py, tgv }) {
    const { v0, v1, exx, exy, eyy } = reserved(tgv);
    const duals = { px, py, exx, exy, eyy };
    const extrapolated = { xBar: work, v0Bar: v0.work, v1Bar: v1.work };
    const images = { ...extrapolated, xNew, v0New: v0.xNew, v1New: v1.xNew, ...duals };
    return {
      channels: [v0, v1],
      duals: Object.values(duals),
      adjoint: ({ tgvRatio: ratio = DEFAULT_TGV_RATIO }) => [
        call('tgvAdjoint', { out0: v0.work, out1: v1.work, ...duals, ratio }),
      ],
      dualStep: (
        { lambda, epsilon, tgvRatio: ratio = DEFAULT_TGV_RATIO },
        { sigmaP: sigma, relaxation },
      ) => call('tgvStep', { ...images, sigma, lambda, epsilon, relaxation, ratio }),
    };
  },
};
