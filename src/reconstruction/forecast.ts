/** How many iterations a falling measure will take to reach its goal. */

const LEAST_VALUES = 4;

/** Call the result after each iteration. It gives Infinity for a measure that has stopped falling. */
export function forecaster(goal: number): (value: number) => number | undefined {
  /** The lowest value up to each iteration, which a swing does not disturb. */
  const lows: number[] = [];
  return (value) => {
    if (goal === 0) return Infinity;
    // From zero, the first iteration moves nothing that is measured.
    const low = Math.min(lows.at(-1) ?? Infinity, value || Infinity);
    const done = lows.push(low);
    const half = Math.ceil(done / 2);
    if (done < LEAST_VALUES || lows[half - 1] === Infinity) return undefined;
    if (low <= goal) return 1;
    // Runs lie between a power law and a geometric fall: the logarithm goes with √iteration.
    const slope = Math.log(lows[half - 1] / low) / (Math.sqrt(done) - Math.sqrt(half));
    return Math.ceil((Math.sqrt(done) + Math.log(low / goal) / slope) ** 2 - done);
  };
}
