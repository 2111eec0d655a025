/** What a volume will take in memory and time, told from its geometry alone. */
import { WasmContext } from '../../backends/wasm/context.ts';
import { STAGED } from '../../backends/wasm/fbp/slabs.ts';
import { MOST_BYTES, placeArrays } from '../../backends/wasm/layout.ts';
import { PAGE_BYTES } from '../../backends/wasm/memories.ts';
import { InputError, quote } from '../../core/errors.ts';
import { equispacedAngles, imageLength, sinogramLength } from '../../core/geometry.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { partOf, planeOf, shapeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { allRows, lengthOf, piecesOf } from '../../core/volume/reach.ts';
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
import { planFdk } from './fdk.ts';
import { deepestGrid } from './grid.ts';
import type { Machine, VolumeCost } from './job.ts';
import { slabOf } from './slab.ts';

type Outline = Pick<VolumeSource, 'geometry' | 'truncated'>;

/** Bytes for each voxel and ray beside WebAssembly's memory, as measured at the peak. */
const BESIDE = {
  tv: { voxel: 40, ray: 28 },
  tgv: { voxel: 800, ray: 72 },
  linear: { voxel: 70, ray: 72 },
  /** GMRES keeps a vector for each step, in the one space or the other. */
  basis: 8,
};
/** The runtime itself, and a reader's room. */
const BASE_BYTES = 2 ** 28;
/** Nanoseconds over those of one voxel and view in a backprojection. */
const TIME = {
  readAndFilter: 90,
  handOver: 40,
  voxel: { tv: 60, tgv: 900, linear: 150 },
  ray: 40,
  setUp: 6,
};

/** Finding a column's shadow costs as much as this many of its voxels. */
const COLUMN_VOXELS = 45;

function backprojectionWork({ width, height, depth, anglesDeg }: VolumeGeometry): number {
  return width * height * (depth + COLUMN_VOXELS) * anglesDeg.length;
}

export function checkSlices({ depth }: VolumeGeometry, slices: Span = [0, depth]): Span {
  const [first, end] = slices;
  if (!(
    Number.isInteger(first) &&
    Number.isInteger(end) &&
    first >= 0 &&
    first < end &&
    end <= depth
  )) {
    throw new InputError(
      `The slices ${quote(first)}:${quote(end)} are not among the volume’s 0:${depth}.`,
    );
  }
  return slices;
}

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

/** `work` is in voxels × views of a backprojection, of which `shared` is spread over the threads. */
function demandsOf(source: Outline, given: ReconstructSettings, { slices, threads = 1 }: Machine) {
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
      const work = (voxels * views) / 3 + TIME.readAndFilter * rowRays * lengthOf(wanted);
      return { wasm: 0, beside: 64 * imageLength(planeOf(geometry)) + 16 * rowRays, work };
    }
    const { largest, slabs } = planFdk(geometry, wanted);
    const rows = total(slabs.map(({ seen }) => lengthOf(seen)));
    return {
      wasm: placeArrays(largest, threads, { staged: STAGED }).pages * PAGE_BYTES,
      beside: BASE_BYTES,
      work:
        (slabs.length * backprojectionWork(largest)) / usefulThreads(largest, threads) +
        TIME.readAndFilter * rowRays * rows +
        TIME.handOver * voxels,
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

const gigabytes = (bytes: number) => `${(bytes / 2 ** 30).toFixed(1)} GB`;

export function refusalOf(source: Outline, settings: ReconstructSettings, machine: Machine = {}) {
  const { wasm, beside } = demandsOf(source, settings, machine);
  const { memory = Infinity, slices } = machine;
  const bytes = BASE_BYTES + wasm + beside;
  if (wasm <= MOST_BYTES && bytes <= memory) return undefined;
  const [depth, ...sides] = shapeOf(source.geometry);
  const size = [slices ? lengthOf(slices) : depth, ...sides].join(' × ');
  const lack =
    wasm > MOST_BYTES
      ? `${gigabytes(wasm)} of memory in one piece, and WebAssembly has 4 GB`
      : `about ${gigabytes(bytes)} of memory, and there is ${gigabytes(memory)}`;
  const direct = METHODS[splitSettings(settings).side.method].direct;
  return `A volume of ${size} from ${source.geometry.anglesDeg.length} views needs ${lack}. Bin the data, or choose a smaller region or fewer slices${direct ? '' : ', or FBP, which streams'}.`;
}

export function volumeCost(
  source: Outline,
  settings: ReconstructSettings,
  machine: Machine = {},
): VolumeCost {
  const { wasm, beside, work } = demandsOf(source, settings, machine);
  return {
    bytes: BASE_BYTES + wasm + beside,
    get seconds() {
      return work * secondsPerVoxelView();
    },
    refusal: refusalOf(source, settings, machine),
  };
}

/** The slices as one slab if they fit, and else as few as do. If none does, each is one slice, and is refused. */
export function slabsThatFit(
  source: Outline,
  settings: ReconstructSettings,
  machine: Machine = {},
): Span[] {
  const wanted = checkSlices(source.geometry, machine.slices);
  for (let count = 1; ; count = Math.ceil(1.25 * count)) {
    const depth = Math.ceil(lengthOf(wanted) / count);
    const slabs = piecesOf(wanted, depth);
    const fits = (slices: Span) => !refusalOf(source, settings, { ...machine, slices });
    if (depth === 1 || slabs.every(fits)) return slabs;
  }
}

let measured: number | undefined;

/** The best of a few small backprojections, about 20 ms in all. */
function secondsPerVoxelView(): number {
  if (measured) return measured;
  const grids = { width: 16, height: 16, depth: 128, pixelSize: 1, bins: 24, binSize: 2 };
  const cone = { rows: 128, rowSize: 2, sourceOrigin: 400, sourceDetector: 800 };
  const geometry = {
    beam: 'cone',
    ...grids,
    ...cone,
    anglesDeg: equispacedAngles(32, 0, 360),
  } as const;
  const context = WasmContext.solo(geometry, {});
  const times = Array.from({ length: 16 }, () => {
    const start = performance.now();
    context.backproject('strip', context.layout.data);
    return performance.now() - start;
  });
  context.dispose();
  // A browser's clock may be too coarse to see one.
  return (measured = Math.max(0.3, Math.min(...times)) / 1000 / backprojectionWork(geometry));
}
