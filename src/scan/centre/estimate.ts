export interface Estimate {
  centre: number;
  /** One standard deviation, in columns, from noise alone. Infinite where the data says nothing. */
  error: number;
  /** The best centre is the first or last that was tried. */
  atEdge: boolean;
}

/** The index of the least value, where NaN never wins. */
export function indexOfLeast(costs: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < costs.length; i++)
    if (costs[i] < costs[best] || Number.isNaN(costs[best])) best = i;
  return best;
}

/** The least of a smooth cost on an interval: the best of `count` even trials, refined `rounds` times. */
export function minimise(
  cost: (x: number) => number,
  [from, to]: readonly [number, number],
  count: number,
  rounds: number,
): { at: number; cost: number } {
  let step = (to - from) / (count - 1);
  const costs = Array.from({ length: count }, (_, i) => cost(from + i * step));
  const index = indexOfLeast(costs);
  let best = { at: from + index * step, cost: costs[index] };
  for (let round = 0; round < rounds; round++) {
    step /= 2;
    for (const at of [best.at - step, best.at + step].filter((x) => x >= from && x <= to)) {
      const value = cost(at);
      if (value < best.cost) best = { at, cost: value };
    }
  }
  return best;
}

/** The parabola through a least value and its neighbours, in steps of the list. */
export function vertex(
  costs: ArrayLike<number>,
  at: number,
): { offset: number; curvature: number } {
  const curvature = costs[at - 1] - 2 * costs[at] + costs[at + 1];
  if (!(curvature > 0 && curvature < Infinity)) return { offset: 0, curvature: 0 };
  return { offset: (costs[at - 1] - costs[at + 1]) / (2 * curvature), curvature };
}
