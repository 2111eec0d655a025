/** The arrays of a solver. Each model gets only those that it needs. */
import type { Model } from '../../../core/models/model.ts';
import type { BlockAddress, ImageAddress, SinogramAddress } from '../calls.ts';

export interface Allocator {
  image(): ImageAddress;
  sinogram(): SinogramAddress;
  block(bytes: number): BlockAddress;
}

/** One channel of the unknown: x, x̃, and `work`, which holds first a descent direction and then x̄. */
export interface Channel {
  x: ImageAddress;
  xNew: ImageAddress;
  work: ImageAddress;
}

export type SolverArrays = ReturnType<typeof solverArrays>;

/** Without a model there is room for any. The image's `work` is the projectors' own buffer. */
export function solverArrays(
  { image, sinogram, block }: Allocator,
  { work, rays, filterLength }: { work: ImageAddress; rays: number; filterLength: number },
  model?: Model,
) {
  const channel = (own: ImageAddress): Channel => ({ x: image(), xNew: image(), work: own });
  const isFor = (wanted: (model: Model) => boolean) => !model || wanted(model) || undefined;
  return {
    picture: channel(work),
    px: image(),
    py: image(),
    correction: image(),
    truth: image(),
    z: sinogram(),
    q: sinogram(),
    /** Rx */
    projected: sinogram(),
    mask: block(rays),
    spectrum: block(4 * filterLength),
    turns: block(4 * filterLength),
    rayWeights: isFor(({ dataTerm }) => dataTerm === 'weighted') && sinogram(),
    slack: isFor(({ dataTerm }) => dataTerm !== 'least-squares') && sinogram(),
    tgv: isFor(({ regulariser }) => regulariser === 'tgv') && {
      v0: channel(image()),
      v1: channel(image()),
      exx: image(),
      exy: image(),
      eyy: image(),
    },
  };
}

export function reserved<T>(arrays: T | undefined): T {
  if (arrays === undefined) throw new Error('This context was made without room for this model.');
  return arrays;
}
