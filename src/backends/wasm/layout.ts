/** Where everything lies in a context's memory. The formats are described in assembly/. */
import { InputError } from '../../core/errors.ts';
import { binSizeAtAxis, sinogramLength, type Geometry } from '../../core/geometry.ts';
import type { Kernel } from '../../core/operators/operator.ts';
import { fftLength } from '../../core/operators/viewFilter.ts';
import { PAGE_BYTES } from './memories.ts';

/** Plans kept for one projector. Views beyond it are planned anew each time, which is slower. */
const PLAN_BUDGET = 256 * 2 ** 20;
const MAX_PAGES = 2 ** 16 - 1;

export interface LayoutOptions {
  /** The projectors that will be applied often enough to keep their plans. */
  planned?: readonly Kernel[];
  /** Whether to make room for a TV engine. */
  solver?: boolean;
  planBudget?: number;
}

export type Layout = ReturnType<typeof layOut>;

const roundUp = (n: number, unit: number) => Math.ceil(n / unit) * unit;

/** Floats between image lines. */
export const PADDING = 16;

/** Floats from one image line to the next. */
export const strideOf = (length: number) => roundUp(length, 4) + PADDING;

export function layOut(geometry: Geometry, threads: number, options: LayoutOptions) {
  const { planned = [], solver = false, planBudget = PLAN_BUDGET } = options;
  const { width, height, bins, anglesDeg } = geometry;
  const parallel = geometry.beam === 'parallel';
  // The compiler is promised that the first kilobyte is unused.
  let top = 1024;
  // Whole cache lines, and an odd number between buffers so that they fall in different sets.
  const reserve = (bytes: number) => {
    const address = top;
    top += roundUp(bytes, 128) + 320;
    return address;
  };
  const picture = (length: number, lines: number) => {
    const above = roundUp(4 * strideOf(length), 64);
    return reserve(above + 4 * strideOf(length) * (roundUp(lines, 4) + 1)) + above;
  };
  const image = () => (solver ? picture(width, height) : 0);
  const sinogram = (bytes = 4) => (solver ? reserve(bytes * sinogramLength(geometry)) : 0);

  const density = geometry.pixelSize / binSizeAtAxis(geometry);
  const margin = 4 * Math.ceil(density) + 16;
  const cells = width + height + 8;
  const lines = Math.max(width, height) + 1;
  const events = cells + 4 * Math.ceil(Math.min(bins, density * cells) + 2 * margin);
  const planBytes = roundUp(16 + 48 * margin + 12 * lines + 8 * events, 64);
  const plannedViews = parallel
    ? Math.min(anglesDeg.length, Math.floor(planBudget / planBytes))
    : 0;
  const filterLength = fftLength(bins);
  const tableBytes = Math.max(
    256 + 16 * lines + 12 * events,
    32 * filterLength,
    parallel ? 0 : 256 * (bins + 16),
  );

  const layout = {
    density,
    margin,
    planBytes,
    plannedViews,
    filterLength,
    directions: reserve(16 * anglesDeg.length),
    seats: Array.from({ length: threads }, () => ({
      table: reserve(tableBytes),
      detector: reserve(32 * (bins + margin)),
      sparePlan: reserve(planBytes),
      sums: reserve(64),
    })),
    plans: new Map([...new Set(planned)].map((kind) => [kind, reserve(planBytes * plannedViews)])),
    work: picture(width, height),
    transposed: parallel ? picture(height, width) : 0,
    data: reserve(4 * sinogramLength(geometry)),
    x: image(),
    xNew: image(),
    px: image(),
    py: image(),
    correction: image(),
    truth: image(),
    z: sinogram(),
    q: sinogram(),
    projected: sinogram(),
    mask: sinogram(1),
    spectrum: reserve(4 * filterLength),
    turns: reserve(4 * filterLength),
  };
  const pages = Math.ceil(top / PAGE_BYTES);
  if (pages > MAX_PAGES) {
    throw new InputError(
      `${width} × ${height} pixels with ${anglesDeg.length} views × ${bins} bins needs ${(top / 2 ** 30).toFixed(1)} GB, over WebAssembly's 4 GB. Bin the data or choose a smaller image.`,
    );
  }
  return { ...layout, pages };
}
