import { InputError } from '../errors.ts';
import { formatNumber } from '../formatNumber.ts';

/** A theorem does not apply. */
export class HypothesisError extends InputError {
  /** The failed one, as a formula. */
  readonly hypothesis: string;

  constructor(theorem: string, hypothesis: string, found: string) {
    super(`${theorem} needs ${hypothesis}, but ${found}.`);
    this.hypothesis = hypothesis;
  }
}

/** The best steps meet some hypotheses with equality, which rounding must not break. */
const ROUNDING = 1e-12;

/** Checks that throw a HypothesisError in the theorem's name. NaN fails them all. */
export function hypothesesOf(theorem: string) {
  const compared = (left: number, right: number) =>
    `the left side is ${formatNumber(left)} and the right ${formatNumber(right)}`;
  const check = (holds: boolean, hypothesis: string, found: string) => {
    if (!holds) throw new HypothesisError(theorem, hypothesis, found);
  };
  return {
    positive(values: Record<string, number>): void {
      for (const [name, value] of Object.entries(values)) {
        check(value > 0 && value < Infinity, `${name} > 0`, `${name} is ${value}`);
      }
    },
    above(hypothesis: string, left: number, right: number): void {
      check(left > right, hypothesis, compared(left, right));
    },
    atLeast(hypothesis: string, left: number, right: number): void {
      check(left >= right * (1 - ROUNDING), hypothesis, compared(left, right));
    },
  };
}
