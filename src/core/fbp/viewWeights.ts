/** The share of the angular integral that each view stands for. */

/** Views closer than this, in degrees, are repeats of one view. */
const SAME_DEG = 1e-3;
/** A gap is a missing wedge when it is over 5° and 2.5 times as wide as the scan's usual gaps. */
const WEDGE = { minDeg: 5, ratio: 2.5 };

export interface Arc {
  startDeg: number;
  lengthDeg: number;
}

export interface Coverage {
  /** Radians per view, in the order given. They add up to the period less the wedges. */
  weights: Float64Array;
  /** The ranges that no view stands for. */
  wedges: Arc[];
  /** The widest ordinary gap between neighbouring directions. */
  stepDeg: number;
}

export function wrap(angleDeg: number, periodDeg: number): number {
  return ((angleDeg % periodDeg) + periodDeg) % periodDeg;
}

/**
 * On a circle of the given period, each direction gets half the gap to either neighbour and its
 * repeats share that equally. Beside a missing wedge it gets half an ordinary gap instead.
 */
export function angularCoverage(anglesDeg: readonly number[], periodDeg: 180 | 360): Coverage {
  const directions = groupRepeats(anglesDeg, periodDeg);
  const count = directions.length;
  const gaps = directions.map(({ at }, i) =>
    i + 1 < count ? directions[i + 1].at - at : directions[0].at + periodDeg - at,
  );
  // The third widest: a sample holder can hide two wedges, and a sparse part is not a wedge.
  const stepDeg = gaps.toSorted((a, b) => b - a)[Math.min(2, count - 1)];
  const weights = new Float64Array(anglesDeg.length);
  const wedges: Arc[] = [];
  gaps.forEach((gap, i) => {
    const missing = gap > Math.max(WEDGE.minDeg, WEDGE.ratio * stepDeg);
    if (missing) {
      wedges.push({ startDeg: directions[i].at + stepDeg / 2, lengthDeg: gap - stepDeg });
    }
    const half = ((missing ? stepDeg : gap) * Math.PI) / 360;
    for (const { views } of [directions[i], directions[(i + 1) % count]]) {
      for (const view of views) weights[view] += half / views.length;
    }
  });
  return { weights, wedges, stepDeg };
}

/** Radians per view, with opposite views counted as one direction: π in all for a complete scan. */
export function viewWeights(anglesDeg: readonly number[]): Float64Array {
  return angularCoverage(anglesDeg, 180).weights;
}

function groupRepeats(anglesDeg: readonly number[], periodDeg: number) {
  // The shift keeps a view just short of the period with the one at zero.
  const sorted = anglesDeg
    .map((angle, view) => ({ at: wrap(angle + SAME_DEG / 2, periodDeg) - SAME_DEG / 2, view }))
    .toSorted((a, b) => a.at - b.at);
  const groups: { at: number; views: number[] }[] = [];
  for (const { at, view } of sorted) {
    const last = groups.at(-1);
    if (last && at - last.at < SAME_DEG) last.views.push(view);
    else groups.push({ at, views: [view] });
  }
  return groups;
}
