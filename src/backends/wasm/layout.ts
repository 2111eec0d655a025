/** Where everything lies in a context's memory. The formats are described in assembly/. */
import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/formatNumber.ts';
import { binSizeAtAxis, sinogramLength } from '../../core/geometry.ts';
import type { Model } from '../../core/models/model.ts';
import type { Kernel } from '../../core/operators/operator.ts';
import { fftLength } from '../../core/operators/viewFilter.ts';
import {
  dataShapeOf,
  depthOf,
  isVolume,
  rowsOf,
  shapeOf,
  type AnyGeometry,
} from '../../core/volume/geometry.ts';
import type { BlockAddress, ImageAddress, SinogramAddress } from './calls.ts';
import { ENUMS } from './generated/exports.ts';
import { PAGE_BYTES } from './memories.ts';
import { solverArrays } from './solver/arrays.ts';
import { volumeArrays, volumeScratch } from './volumeCalls.ts';

/**
 * Bytes of plans kept for one projector: enough for 1800 views of 2048², and a small part of
 * WebAssembly's 4 GB. Views beyond it are planned anew each time, which is slower.
 */
const PLAN_BUDGET = 256 * 2 ** 20;
/** One short of 4 GB, so that the end of an array is still a 32-bit address. */
export const MOST_BYTES = (2 ** 16 - 1) * PAGE_BYTES;

export interface LayoutOptions {
  /** The projectors that will be applied often enough to keep their plans. */
  planned?: readonly Kernel[];
  /** Makes room for an engine of this model. */
  solver?: Model;
  planBudget?: number;
  /** For a volume that passes through in pieces: `work` holds only so many slices, and `data` so many rows. */
  staged?: number;
}

export type Layout = ReturnType<typeof placeArrays>;

const roundUp = (n: number, unit: number) => Math.ceil(n / unit) * unit;

/** Floats between image lines, as in assembly/arrays.ts. */
export const PADDING = 16;

/** Floats from one image line to the next. */
export const strideOf = (length: number) => roundUp(length, 4) + PADDING;

export function layOut(geometry: AnyGeometry, threads: number, options: LayoutOptions) {
  const layout = placeArrays(geometry, threads, options);
  const bytes = layout.pages * PAGE_BYTES;
  if (bytes > MOST_BYTES) {
    const [views, ...detector] = dataShapeOf(geometry);
    throw new InputError(
      `${shapeOf(geometry).toReversed().join(' × ')} pixels with ${views} views × ${detector.join(' × ')} bins needs ${formatBytes(bytes)}, over WebAssembly's 4 GB. Bin the data or choose a smaller image.`,
    );
  }
  return layout;
}

/** The same, however large it comes out. */
export function placeArrays(geometry: AnyGeometry, threads: number, options: LayoutOptions) {
  const { planned = [], solver, planBudget = PLAN_BUDGET, staged } = options;
  const volume = isVolume(geometry) ? geometry : undefined;
  const { width, height, bins, anglesDeg } = geometry;
  const parallel = geometry.beam === 'parallel';
  // The compiler is promised that the first kilobyte is unused.
  let top = 1024;
  // Whole cache lines, and an odd number between buffers so that they fall in different sets.
  const reserve = (bytes: number) => {
    const address = top;
    top += roundUp(bytes, 128) + 320;
    return address as BlockAddress;
  };
  const picture = (length: number, lines: number) => {
    const above = roundUp(4 * strideOf(length), 64);
    return (reserve(above + 4 * strideOf(length) * (roundUp(lines, 4) + 1)) +
      above) as ImageAddress;
  };
  const image = () => picture(width, height * (staged ?? depthOf(geometry)));
  const sinogram = () =>
    reserve(
      4 * anglesDeg.length * (staged ?? rowsOf(geometry)) * bins,
    ) as number as SinogramAddress;

  // Upper bounds on a plan of assembly/parallel/plan.ts.
  const density = geometry.pixelSize / binSizeAtAxis(geometry);
  // A footprint is under 2·density + 2 bins wide, and may lie wholly beside the detector with its
  // taps rounded up to whole vectors; this is twice that, and more.
  const margin = 4 * Math.ceil(density) + 16;
  // A line and its shear of at most one cell a line, with a vector to spare at each end.
  const cells = width + height + 8;
  const lines = Math.max(width, height) + 1;
  // Each cell starts in one piece, and a bin has at most four knots.
  const events = cells + 4 * Math.ceil(Math.min(bins, density * cells) + 2 * margin);
  const planBytes = roundUp(16 + 48 * margin + 12 * lines + 8 * events, 64);
  const plannedViews = parallel
    ? Math.min(anglesDeg.length, Math.floor(planBudget / planBytes))
    : 0;
  const filterLength = fftLength(bins);
  // The most that planning, the view filter or a fan's band needs: 32 lines of three vectors.
  const ofVolume = volume ? volumeScratch(volume) : { shadows: 0, column: 0 };
  const scratchBytes = Math.max(
    ofVolume.shadows,
    256 + 16 * lines + 12 * events,
    32 * filterLength,
    parallel ? 0 : 32 * 48 * (lines + 8),
  );

  const layout = {
    density,
    margin,
    planBytes,
    plannedViews,
    filterLength,
    directions: reserve(16 * anglesDeg.length),
    viewGroups: reserve(8 * anglesDeg.length),
    threads: Array.from({ length: threads }, () => ({
      scratchAt: reserve(scratchBytes),
      // A fan has twelve values for each ray.
      detectorAt: reserve(Math.max(48 * (bins + margin), ofVolume.column)),
      sparePlanAt: reserve(planBytes),
      sumsAt: reserve(8 * Object.keys(ENUMS.Sum).length),
    })),
    plans: new Map([...new Set(planned)].map((kind) => [kind, reserve(planBytes * plannedViews)])),
    work: image(),
    transposed: picture(height, width),
    data: sinogram(),
    volume: volume && volumeArrays(volume, reserve),
  };
  const allocator = { image, sinogram, block: reserve };
  const sizes = {
    work: layout.work,
    rays: sinogramLength(geometry),
    filterLength,
    deep: Boolean(volume),
  };
  const arrays = solver && solverArrays(allocator, sizes, solver);
  return { ...layout, solver: arrays, pages: Math.ceil(top / PAGE_BYTES) };
}
