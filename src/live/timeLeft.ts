/** Turns a run's estimate of the iterations left into seconds, steadily enough to be read. */

/** The pace is that of about the last so many seconds. */
const PACE_SECONDS = 3;
/** A new estimate takes this share of the time left to prevail, and at least a second. */
const YIELDING = 0.1;
/** The countdown waits, and goes back up only by at least this factor. */
const LEAST_RISE = 1.25;

/**
 * Call the result after each iteration, with the seconds that it took on the clock. Those include
 * its share of making pictures, and of waiting for a core.
 */
export function createCountdown() {
  let [seconds, iterations] = [0, 0];
  let smooth: number | undefined;
  let told = Infinity;
  return (took: number, iterationsLeft?: number): number | undefined => {
    const kept = Math.exp(-took / PACE_SECONDS);
    seconds = kept * seconds + took;
    iterations = kept * iterations + 1;
    if (iterationsLeft === undefined) return (smooth = undefined);
    const estimate = (iterationsLeft * seconds) / iterations;
    const counted = smooth === undefined ? estimate : Math.max(0, smooth - took);
    const lag = Math.max(1, YIELDING * Math.min(counted, estimate));
    smooth = took < lag ? counted + (took / lag) * (estimate - counted) : estimate;
    if (smooth < told || smooth > LEAST_RISE * told) told = smooth;
    return told;
  };
}
