/** Watches how far the image moves in each iteration, which falls in a run that settles. */
import type { Steps } from '../../core/models/engine.ts';
import { distance } from '../../core/vector.ts';

const SPAN = 25;
/** A new low is at most this share of the last. */
const FALL = 0.9;
/** This many spans without a new low, or one that is this far above it. */
const PATIENCE = { spans: 4, factor: 2 };
/** A drifting image ends as far away as it has travelled; a swinging one, much nearer. */
const SWINGING = 0.5;
/** In a sudden blow-up the last move is most of the way, so there only a straight path is a drift. */
const SUDDEN = { spans: 2, swinging: 0.9 };
/** Moves below this share of the image are float32's rounding, which neither falls nor drifts. */
export const ROUNDING = 3e-6;

export class SwingWatch {
  private readonly read: () => Promise<Float32Array>;
  /** The span with the last new low of the force, and the way that the image has gone since. */
  private low?: { force: number; image: Float32Array; path: number; spans: number };
  private span = { iterations: 0, force: 0 };

  constructor(read: () => Promise<Float32Array>) {
    this.read = read;
  }

  /** Call after each iteration. True once the swings have stopped falling. */
  async keepsSwinging(sums: { imageStep: number; image: number }, steps: Steps): Promise<boolean> {
    const move = Math.sqrt(sums.imageStep);
    const { low, span } = this;
    if (!low) return this.restartAt(Infinity);
    low.path += steps.relaxation * move;
    // A move is in proportion to τ, which the rebalancing changes.
    span.force += move / steps.tau;
    if (++span.iterations < SPAN) return false;
    this.span = { iterations: 0, force: 0 };
    if (span.force < FALL * low.force || move < ROUNDING * Math.sqrt(sums.image)) {
      return this.restartAt(span.force);
    }
    const overdue = ++low.spans >= PATIENCE.spans || span.force > PATIENCE.factor * low.force;
    return overdue && this.hasSwung();
  }

  /** Since the last low. An image that has overflowed counts as swung. */
  async hasSwung(blownUp = false): Promise<boolean> {
    const { low } = this;
    if (!low) return true;
    const share = blownUp && low.spans < SUDDEN.spans ? SUDDEN.swinging : SWINGING;
    return !(distance(low.image, await this.read()) > share * low.path);
  }

  private async restartAt(force: number): Promise<false> {
    this.low = { force, image: await this.read(), path: 0, spans: 0 };
    return false;
  }
}
