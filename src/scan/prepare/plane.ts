import { quantile } from '../../core/vector.ts';

/** One slice, views × columns. Until they are repaired, bad values are NaN. */
export interface Plane {
  values: Float32Array;
  views: number;
  columns: number;
}

/** About the most values that a statistic of a whole slice looks at. */
const SAMPLE = 2 ** 15;

/** The value below which `fraction` of the slice lies, from evenly spread whole views. */
export function levelOf(plane: Plane, fraction: number): number {
  const wanted = Math.max(8, SAMPLE / plane.columns);
  return quantile(fewerViews(plane, wanted).values, fraction);
}

/** At most `wanted` indices below `count`, evenly spread and with both ends. */
export function spread(count: number, wanted: number): number[] {
  const length = Math.min(count, Math.floor(wanted));
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, length - 1)));
}

export function pickViews({ values, columns }: Plane, views: readonly number[]): Plane {
  if (views.every((view, i) => view === i))
    return { values: values.slice(0, views.length * columns), views: views.length, columns };
  const picked = new Float32Array(views.length * columns);
  views.forEach((view, i) =>
    picked.set(values.subarray(view * columns, (view + 1) * columns), i * columns),
  );
  return { values: picked, views: views.length, columns };
}

/**
 * Visits each view's range of indices. A short function that is called often is compiled sooner,
 * and only once, where one long loop is compiled as it runs and again for the next call.
 */
export function forEachView(
  { views, columns }: Plane,
  visit: (start: number, end: number, view: number) => void,
): void {
  for (let view = 0; view < views; view++) visit(view * columns, (view + 1) * columns, view);
}

/** A copy with NaN in place of the infinities. */
export function finiteCopy(plane: Plane): Plane {
  const values = plane.values.slice();
  forEachView(plane, (start, end) => {
    for (let i = start; i < end; i++) if (!Number.isFinite(values[i])) values[i] = NaN;
  });
  return { ...plane, values };
}

export function columnOf({ values, views, columns }: Plane, column: number): Float32Array {
  const out = new Float32Array(views);
  for (let view = 0; view < views; view++) out[view] = values[view * columns + column];
  return out;
}

export function columnMeans(sinogram: Float32Array, bins: number): Float64Array {
  const means = new Float64Array(bins);
  for (let start = 0; start < sinogram.length; start += bins) {
    for (let j = 0; j < bins; j++) means[j] += (sinogram[start + j] * bins) / sinogram.length;
  }
  return means;
}

/** Sums of `factor` neighbouring columns over `divisor`. Those left over at the end are dropped. */
export function binColumns(plane: Plane, factor: number, divisor = factor): Plane {
  const { values, views, columns } = plane;
  const bins = Math.floor(columns / factor);
  const binned = new Float32Array(views * bins);
  forEachView(plane, (start, _, view) => {
    for (let bin = 0, i = start; bin < bins; bin++) {
      let sum = 0;
      for (let k = 0; k < factor; k++) sum += values[i++];
      binned[view * bins + bin] = sum / divisor;
    }
  });
  return { values: binned, views, columns: bins };
}

/** Where a column of the file lies after `binColumns`. */
export const toBinned = (column: number, factor: number) => (column - (factor - 1) / 2) / factor;
export const fromBinned = (bin: number, factor: number) => bin * factor + (factor - 1) / 2;

/** The views in order of angle. A scan of several turns is folded into one. */
export function sortedViews(anglesDeg: readonly number[], views = [...anglesDeg.keys()]): number[] {
  const least = anglesDeg.reduce((a, b) => Math.min(a, b));
  const key = anglesDeg.map((angle) =>
    angle - least > 361 ? (angle - least) % 360 : angle - least,
  );
  return views.toSorted((a, b) => key[a] - key[b]);
}

/** The same scan with at most `wanted` of its views, evenly spread. */
export function fewerViews(plane: Plane, wanted: number): Plane {
  return pickViews(plane, spread(plane.views, wanted));
}

export function viewOf({ values, columns }: Plane, view: number): Float32Array {
  return values.subarray(view * columns, (view + 1) * columns);
}

export const median = (values: ArrayLike<number>) => quantile(values, 0.5);

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** A robust standard deviation of one value, from second differences along some of the views. */
export function noiseOf(plane: Plane): number {
  const sample = fewerViews(plane, Math.max(4, SAMPLE / 4 / plane.columns));
  const { values } = sample;
  const bends = new Float32Array(values.length).fill(NaN);
  forEachView(sample, (start, end) => {
    for (let i = start + 2; i < end; i++)
      bends[i] = Math.abs(values[i] - 2 * values[i - 1] + values[i - 2]);
  });
  return median(bends) / (0.6745 * Math.sqrt(6));
}
