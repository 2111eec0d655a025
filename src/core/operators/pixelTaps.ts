import type { Geometry } from '../geometry.ts';
import { viewFootprints } from './footprint.ts';
import type { SparseMatrix } from './matrix.ts';
import { kindOf, type Backprojector, type ProjectorKind } from './operator.ts';
import { total } from '../vector.ts';

/** A weight below this share of a pixel's width is rounding at the rim of a footprint. */
const NEGLIGIBLE = 1e-9;

/** The weights with which one pixel takes from the bins of one view. */
export interface Taps {
  angleDeg: number;
  bins: number[];
  exact: number[];
  chosen: number[];
  /** Σ (chosen − exact)² */
  mismatch: number;
}

/** One pixel's weights in a view, by bin. */
type WeightsIn = (view: number) => Map<number, number>;

/** One row of the backprojector R + blend·(S − R) beside the same row of the true adjoint. */
export function probePixel(
  geometry: Geometry,
  backprojector: Backprojector,
  column: number,
  row: number,
  forward: ProjectorKind = 'strip',
  blend = 1,
) {
  const [a, s] = [forward, kindOf(backprojector, forward)].map((kind): WeightsIn => (view) => {
    const weights = new Map<number, number>();
    viewFootprints(geometry, kind, view)(row, column, (bin, weight) => {
      if (weight > NEGLIGIBLE * geometry.pixelSize) weights.set(bin, weight);
    });
    return weights;
  });
  return compareWeights(geometry, a, s, blend);
}

/** The same for two matrices with a row for each ray. */
export function probeMatrices(
  geometry: Geometry,
  matrices: { a: SparseMatrix; v: SparseMatrix },
  column: number,
  row: number,
  blend = 1,
) {
  const pixel = row * geometry.width + column;
  const [a, s] = [matrices.a, matrices.v].map((matrix): WeightsIn => {
    const views = geometry.anglesDeg.map(() => new Map<number, number>());
    for (let k = -1; (k = matrix.column.indexOf(pixel, k + 1)) >= 0;) {
      const [view, bin] = [
        Math.floor(matrix.row[k] / geometry.bins),
        matrix.row[k] % geometry.bins,
      ];
      views[view].set(bin, (views[view].get(bin) ?? 0) + matrix.value[k]);
    }
    return (view) => views[view];
  });
  return compareWeights(geometry, a, s, blend);
}

function compareWeights({ anglesDeg }: Geometry, a: WeightsIn, s: WeightsIn, blend: number) {
  const views = anglesDeg.map((angleDeg, view): Taps => {
    const [ofA, ofS] = [a(view), s(view)];
    const bins = [...new Set([...ofA.keys(), ...ofS.keys()])].toSorted((i, j) => i - j);
    const exact = bins.map((bin) => ofA.get(bin) ?? 0);
    const chosen = bins.map((bin, i) => (1 - blend) * exact[i] + blend * (ofS.get(bin) ?? 0));
    const mismatch = total(chosen.map((weight, i) => (weight - exact[i]) ** 2));
    return { angleDeg, bins, exact, chosen, mismatch };
  });
  const size = total(views.flatMap(({ exact }) => exact.map((weight) => weight ** 2)));
  const mismatch = total(views.map((taps) => taps.mismatch));
  return { views, relativeMismatch: mismatch === 0 ? 0 : Math.sqrt(mismatch / size) };
}
