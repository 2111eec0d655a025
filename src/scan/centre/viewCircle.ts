import { angularCoverage, wrap } from '../../core/fbp/viewWeights.ts';

/** The views in their order around the full turn, for interpolating between them. */
export class ViewCircle {
  /** The first two come again at the end, so that every place has a view after it. */
  readonly views: Int32Array;
  /** Degrees from the first view, and last 360. */
  private readonly at: Float64Array;
  /** For each whole degree, the last view that is not past it. */
  private readonly byDegree = new Int32Array(361);
  private readonly origin: number;
  private readonly widest: number;

  constructor(anglesDeg: readonly number[]) {
    const wrapped = anglesDeg.map((angle) => wrap(angle, 360));
    const order = [...wrapped.keys()].toSorted((a, b) => wrapped[a] - wrapped[b]);
    this.views = Int32Array.from([...order, order[0], order[1 % order.length]]);
    this.origin = wrapped[order[0]];
    this.at = Float64Array.from([...order.map((view) => wrapped[view] - this.origin), 360]);
    this.widest = 2.5 * angularCoverage(anglesDeg, 360).stepDeg;
    for (let degree = 0, i = 0; degree <= 360; degree++) {
      while (i + 1 < order.length && this.at[i + 1] <= degree) i++;
      this.byDegree[degree] = i;
    }
  }

  /** An index into `views`, whose fraction is the way to the next; −1 inside a missing wedge. */
  placeOf(angleDeg: number): number {
    const { at } = this;
    const turned = angleDeg - this.origin + 1e-6;
    const angle = turned - 360 * Math.floor(turned / 360);
    let i = this.byDegree[angle | 0];
    while (i + 2 < at.length && at[i + 1] <= angle) i++;
    const gap = at[i + 1] - at[i];
    return gap > this.widest && angle - at[i] > 1e-3 ? -1 : i + (angle - at[i]) / gap;
  }

  covers(angleDeg: number): boolean {
    return this.placeOf(angleDeg) >= 0;
  }
}
