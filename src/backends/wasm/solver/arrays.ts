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

/** The image's `work` is the projectors' own buffer. */
export function solverArrays(
  { image, sinogram, block }: Allocator,
  {
    work,
    rays,
    filterLength,
    deep,
  }: { work: ImageAddress; rays: number; filterLength: number; deep: boolean },
  { dataTerm, regulariser }: Model,
) {
  const channel = (own: ImageAddress): Channel => ({ x: image(), xNew: image(), work: own });
  return {
    picture: channel(work),
    px: image(),
    py: image(),
    pz: deep ? image() : undefined,
    correction: image(),
    truth: image(),
    z: sinogram(),
    q: sinogram(),
    /** Rx */
    projected: sinogram(),
    mask: block(rays),
    spectrum: block(4 * filterLength),
    turns: block(4 * filterLength),
    rayWeights: dataTerm === 'weighted' ? sinogram() : undefined,
    slack: dataTerm !== 'least-squares' ? sinogram() : undefined,
    tgv:
      regulariser === 'tgv' && !deep
        ? {
            v0: channel(image()),
            v1: channel(image()),
            exx: image(),
            exy: image(),
            eyy: image(),
          }
        : undefined,
  };
}

export function reserved<T>(arrays: T | undefined): T {
  if (arrays === undefined) throw new Error('This context was made without room for this model.');
  return arrays;
}
