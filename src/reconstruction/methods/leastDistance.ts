/** What one iteration shows to be left of ‖x − x*‖/‖x*‖. The constants are fitted. */

/**
 * The image is taken to go on at its present speed for at least this many iterations. A mismatch,
 * short steps and the faint rays of emission leave a slow creep behind a fast start.
 */
const HORIZONS = { quick: 2, corrected: 4, usual: 60, creeping: 200 };
export type Pace = keyof typeof HORIZONS;

/** A run that is much longer than `short` has a slow part, which may take this share as long again. */
const LONG_RUN = { short: 15, share: 0.6 };
/**
 * Where no image fits the data, q builds up slowly and the image follows it. What is left is then a
 * multiple of q's lag, which is larger the less that has fallen over the run's last `span`.
 */
const OF_LAG = { least: 0.5, most: 2, overFall: 0.25, span: 0.3 };

/** `move` is the image's relative change, and `lags` each iteration's residual of q's equation over ‖z‖. */
export function leastDistanceOf(pace: Pace, move: number, lags: readonly number[]): number {
  const iterations = lags.length;
  const { short, share } = LONG_RUN;
  const horizon = Math.max(HORIZONS[pace], (share * iterations ** 2) / (iterations + short));
  return Math.max(horizon * move, followsLag(lags));
}

function followsLag(lags: readonly number[]): number {
  const { least, most, overFall, span } = OF_LAG;
  const lag = lags[lags.length - 1];
  const fall = 1 - lag / lags[Math.round((1 - span) * lags.length) - 1];
  return lag * (fall > overFall / most ? Math.max(least, overFall / fall) : most);
}
