/** Turns a run's estimate of the iterations left into seconds, steadily enough to be read. */

/** The pace is that of about the last so many seconds. */
const PACE_SECONDS = 3;
/** A new estimate takes this share of the time left to prevail, so the countdown does not jump. */
const YIELDING = 0.1;

/**
 * Call the result after each iteration, with the seconds that it took on the clock. Those include
 * its share of making pictures, and of waiting for a core.
 */
export function createCountdown() {
  let [seconds, iterations] = [0, 0];
  let left: number | undefined;
  return (took: number, iterationsLeft?: number): number | undefined => {
    const kept = Math.exp(-took / PACE_SECONDS);
    seconds = kept * seconds + took;
    iterations = kept * iterations + 1;
    if (iterationsLeft === undefined) return (left = undefined);
    const estimate = (iterationsLeft * seconds) / iterations;
    const counted = Math.max(0, (left ?? estimate) - took);
    const share =
      left === undefined
        ? 1
        : Math.min(1, took / (YIELDING * Math.min(counted, estimate) || took || 1));
    return (left = counted + share * (estimate - counted));
  };
}
