/** Round numbers, for the ends of windows and axes and the lengths of scale bars. */

const decadeOf = (size: number) => 10 ** Math.floor(Math.log10(size));
/** Without the rounding error of the product that made it. */
const tidy = (value: number) => Number(value.toPrecision(3));

/** The largest of 1, 2 and 5 times a power of ten that is no more than `most`. */
export function roundBelow(most: number): number {
  const decade = decadeOf(most);
  return tidy(decade * ([5, 2].find((step) => step * decade <= most) ?? 1));
}

/** The smallest of the rising `steps` times a power of ten that is no less than `least`. */
export function roundAbove(least: number, steps: readonly number[] = [1, 2, 5]): number {
  const decade = decadeOf(least);
  return tidy(decade * (steps.find((step) => step * decade >= least) ?? 10));
}
