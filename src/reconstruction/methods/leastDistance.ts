/** What one iteration shows to be left of ‖x − x*‖/‖x*‖. The constants are fitted. */

/**
 * The image is taken to go on at its present speed for at least this many iterations. A mismatch,
 * short steps and the faint rays of emission leave a slow creep behind a fast start.
 */
const HORIZONS = { quick: 2, corrected: 4, usual: 60, creeping: 200 };
export type Pace = keyof typeof HORIZONS;

/** A run that is much longer than `short` has a slow part, which may take this share as long again. */
const LONG_RUN = { short: 15, share: 0.6 };
/** Where no image fits the data, q builds up slowly, and the image follows it by about this share. */
const OF_LAG = 0.5;

/** `move` is the image's relative change, and `lag` the residual of q's equation over ‖z‖. */
export function leastDistanceOf(
  pace: Pace,
  iterations: number,
  { move, lag }: { move: number; lag: number },
): number {
  const { short, share } = LONG_RUN;
  const horizon = Math.max(HORIZONS[pace], (share * iterations ** 2) / (iterations + short));
  return Math.max(horizon * move, OF_LAG * lag);
}
