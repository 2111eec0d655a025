/** For how many more iterations an image is taken to go on at its present speed, at least. Fitted. */

/** A mismatch, short steps and the faint rays of emission leave a slow creep behind a fast start. */
const LEAST = { quick: 2, usual: 60, creeping: 200 };
/** A run that is much longer than `short` has a slow part, which may take this share as long again. */
const LONG_RUN = { short: 15, share: 0.6 };

export function horizonOf(pace: keyof typeof LEAST, iterations: number): number {
  const { short, share } = LONG_RUN;
  return Math.max(LEAST[pace], (share * iterations ** 2) / (iterations + short));
}
