/**
 * What each ray is multiplied by before filtering, so that every line through the object counts
 * once: its view's angular weight, its share among the rays along the same line, and in a fan the
 * cosine of its angle γ. The ray (t, γ) is measured again at (t + 180° − 2γ, −γ).
 */
import { centreOf, type Geometry } from '../geometry.ts';
import { angularCoverage, viewWeights, wrap, type Coverage } from './viewWeights.ts';

/** The axis counts as offset when one side of the detector is under this fraction of the other. */
const OFFSET_RATIO = 0.8;
/** A short scan's weights fade in over at least this many degrees. */
const FADE_DEG = 30;

/** Returns a function that writes the weights of one view's bins. */
export function rayWeights(geometry: Geometry): (view: number, out: Float64Array) => void {
  const { anglesDeg, bins, binSize } = geometry;
  const centre = centreOf(geometry);
  const turn = angularCoverage(anglesDeg, 360);
  const fullTurn = turn.wedges.length === 0 && turn.stepDeg < 180;
  const offsetShare = fullTurn ? offsetDetectorShares(bins, centre) : undefined;
  if (geometry.beam === 'parallel' && !offsetShare) {
    const weights = viewWeights(anglesDeg);
    return (view, out) => out.fill(weights[view]);
  }

  const gamma = Float64Array.from({ length: bins }, (_, bin) =>
    geometry.beam === 'fan' ? Math.atan(((bin - centre) * binSize) / geometry.sourceDetector) : 0,
  );
  const cosine = gamma.map(Math.cos);
  return (view, out) => {
    const own = presence(anglesDeg[view], turn);
    for (let bin = 0; bin < bins; bin++) {
      const opposite = anglesDeg[view] + 180 - (360 / Math.PI) * gamma[bin];
      const share = offsetShare?.[bin] ?? own / (own + presence(opposite, turn));
      out[bin] = turn.weights[view] * cosine[bin] * share;
    }
  };
}

/**
 * 0 inside a missing wedge, rising smoothly to 1 away from it. Dividing by the sum over a ray and
 * its opposite gives Parker-type weights for a scan of any length and direction.
 */
function presence(angleDeg: number, { wedges, stepDeg }: Coverage): number {
  const fade = Math.max(FADE_DEG, 3 * stepDeg);
  let product = 1;
  for (const { startDeg, lengthDeg } of wedges) {
    const past = wrap(angleDeg - startDeg, 360);
    const distance = Math.min(past - lengthDeg, 360 - past);
    if (distance <= 0) return 0;
    if (distance < fade) product *= Math.sin((Math.PI * distance) / (2 * fade)) ** 2;
  }
  return product;
}

/**
 * A full turn with an offset axis measures the far part of the long side once and the rest twice.
 * The shares go smoothly from 0 at the short end through ½ to 1. Undefined for a central axis.
 */
function offsetDetectorShares(bins: number, centre: number): Float64Array | undefined {
  const [left, right] = [centre + 0.5, bins - 0.5 - centre];
  const [short, long] = [Math.min(left, right), Math.max(left, right)];
  if (short >= OFFSET_RATIO * long) return undefined;
  const blend = Math.min(short, long - short);
  return Float64Array.from({ length: bins }, (_, bin) => {
    const u = (bin - centre) * Math.sign(right - left);
    if (u >= short) return 1;
    const t = Math.max(0, 1 - (short - Math.abs(u)) / blend);
    return 0.5 + 0.5 * Math.sign(u) * Math.sin((Math.PI * t) / 2) ** 2;
  });
}
