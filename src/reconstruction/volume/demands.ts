/** The memory and the work that a volume asks for, told from its geometry alone. */
import { STAGED } from '../../backends/wasm/fbp/slabs.ts';
import { placeArrays } from '../../backends/wasm/layout.ts';
import { PAGE_BYTES } from '../../backends/wasm/memories.ts';
import { imageLength, sinogramLength } from '../../core/geometry.ts';
import type { Span } from '../../core/space.ts';
import { partOf, planeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { allRows, lengthOf } from '../../core/volume/reach.ts';
import type { VolumeSource } from '../../core/volume/source.ts';
import { paddedSide } from '../../scan/padGrid.ts';
import { iterationLimit } from '../methods/method.ts';
import { METHODS } from '../methods/table.ts';
import { usefulThreads } from '../scannerSystem.ts';
import {
  isMismatched,
  splitSettings,
  type ReconstructSettings,
  type RunSettings,
} from '../settings.ts';
import { fdkWork, planFdk } from './fdk.ts';
import { deepestGrid } from './grid.ts';
import type { Machine } from './job.ts';
import { backprojectionWork, READ_AND_FILTER } from './pace.ts';
import { checkSlices, slabOf } from './slab.ts';

export type Outline = Pick<VolumeSource, 'geometry' | 'truncated'>;

/** Bytes for each voxel and ray beside WebAssembly's memory, as measured at the peak. */
const BESIDE = {
  tv: { voxel: 40, ray: 28 },
  tgv: { voxel: 800, ray: 72 },
  linear: { voxel: 70, ray: 72 },
  /** GMRES keeps a vector for each step, in the one space or the other. */
  basis: 8,
};
/** The runtime itself, and a reader's room. */
export const BASE_BYTES = 2 ** 28;
/** Nanoseconds over those of one voxel and view in a backprojection. */
const TIME = {
  handOver: 40,
  voxel: { tv: 60, tgv: 900, linear: 150 },
  ray: 40,
  setUp: 6,
};

export function usualIterations({ side, model }: RunSettings, truncated = false): number {
  const method = METHODS[side.method];
  const limit = iterationLimit(method, side);
  if (!method.variational || side.tolerance === 0) return limit;
  const plain = model.dataTerm === 'least-squares' && model.regulariser === 'tv';
  // What lies beside the field of view is hardly measured, and settles slowly.
  const quick = plain && !truncated && side.tolerance === 'auto' && !isMismatched(side, model);
  return Math.min(limit, side.steps !== 'auto' ? limit : quick ? 30 : 150);
}

/** The largest grid that an iterative method may come to solve for these slices. */
function solvedGrid({ geometry, truncated }: Outline, slices: Span): VolumeGeometry {
  const slab = slabOf(geometry, slices).geometry;
  const padded = truncated ? Math.floor(paddedSide(planeOf(slab))) : 0;
  const grown = (side: number) => Math.max(side, padded);
  const wide = { ...slab, width: grown(slab.width), height: grown(slab.height) };
  return partOf(wide, deepestGrid(wide), allRows(wide));
}

/** `work` is in voxels × views of a backprojection, with what threads share divided among them. */
export function demandsOf(
  source: Outline,
  given: ReconstructSettings,
  { slices, threads = 1 }: Machine,
) {
  const settings = splitSettings(given);
  const { model, side } = settings;
  const { geometry } = source;
  const wanted = checkSlices(geometry, slices);
  const views = geometry.anglesDeg.length;
  const rowRays = views * geometry.bins;
  const method = METHODS[side.method];
  if (method.direct) {
    const voxels = geometry.width * geometry.height * lengthOf(wanted);
    if (geometry.beam === 'stack') {
      const work = (voxels * views) / 3 + READ_AND_FILTER * rowRays * lengthOf(wanted);
      return { wasm: 0, beside: 64 * imageLength(planeOf(geometry)) + 16 * rowRays, work };
    }
    const plan = planFdk(geometry, wanted);
    const { allWork } = fdkWork(geometry, plan, usefulThreads(plan.largest, threads));
    return {
      wasm: placeArrays(plan.largest, threads, { staged: STAGED }).pages * PAGE_BYTES,
      beside: BASE_BYTES,
      work: allWork + TIME.handOver * voxels,
    };
  }
  const grid = solvedGrid(source, wanted);
  const [voxels, rays] = [imageLength(grid), sinogramLength(grid)];
  const kind = method.variational ? model.regulariser : 'linear';
  const iterations = usualIterations(settings, source.truncated);
  const basis = side.method.endsWith('gmres')
    ? BESIDE.basis * iterations * Math.max(voxels, rays)
    : 0;
  const used = usefulThreads(grid, threads);
  const steps = TIME.voxel[kind] * voxels + TIME.ray * rays;
  const iteration = (2 * backprojectionWork(grid)) / used + (kind === 'tv' ? steps / used : steps);
  return {
    wasm: placeArrays(grid, threads, { solver: model }).pages * PAGE_BYTES,
    beside: BESIDE[kind].voxel * voxels + BESIDE[kind].ray * rays + basis,
    work: iteration * (iterations + TIME.setUp),
  };
}
