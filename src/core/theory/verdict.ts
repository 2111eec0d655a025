/** The answer to "is this backprojector safe?", in plain words with the numbers behind it. */
import { formatNumber, formatLowerLimit } from '../formatNumber.ts';
import { withMargin } from './mismatch.ts';
import type { Convexity } from './steps.ts';

export interface VerdictInput extends Convexity {
  /** ‖A − V‖ as estimated; the margin is added here. */
  mismatch: number;
  /** The true mismatch may be any amount larger, so nothing can be granted. */
  lowerBound?: boolean;
  /** The steps in use are those of `guaranteedSteps`. */
  theoremSteps: boolean;
  diverged?: boolean;
  /** The mismatch correction is on. */
  corrected?: boolean;
}

export type VerdictReason =
  | 'proved'
  | 'diverged'
  /** No mismatch, and steps that the theorem does not speak of. Nothing to warn about. */
  | 'exact-adjoint'
  | 'corrected'
  | 'not-strongly-convex'
  | 'condition-fails'
  | 'lower-bound'
  | 'other-steps';

/** The existence theorem's condition, γ_G·γ_F* > 2‖A − V‖². */
export interface Condition {
  /** γ_G·γ_F* */
  convexity: number;
  /** 2‖A − V‖² */
  threshold: number;
  /** The threshold with the margin: what `convexity` must exceed for `holds`. */
  needed: number;
  /** threshold/convexity: above 1 the condition fails. Infinite without strong convexity. */
  factor: number;
  holds: boolean;
}

export interface Verdict {
  status: 'guaranteed' | 'not-guaranteed' | 'diverging';
  reason: VerdictReason;
  headline: string;
  explanation: string;
  mismatch: number;
  condition: Condition;
}

/** How a problem names its parts. */
export interface Terms {
  convexity: string;
  mismatch: string;
  /** What must be above zero. */
  moduli: string;
  /** A change that lifts the convexity above `needed`. */
  remedy(needed: number): string;
}

export const GENERAL_TERMS: Terms = {
  convexity: 'γ_G·γ_F*',
  mismatch: '‖A − V‖',
  moduli: 'γ_G > 0 and γ_F* > 0',
  remedy: (needed) => `γ_G·γ_F* ≥ ${formatLowerLimit(needed)}`,
};

export function verdict(input: VerdictInput, terms: Terms = GENERAL_TERMS): Verdict {
  const { gammaG, gammaF, mismatch, lowerBound } = input;
  const convexity = gammaG > 0 && gammaF > 0 ? gammaG * gammaF : 0;
  const threshold = 2 * mismatch ** 2;
  const needed = 2 * withMargin(mismatch) ** 2;
  const factor = convexity > 0 ? threshold / convexity : Infinity;
  const holds = convexity > needed && !lowerBound;
  const condition = { convexity, threshold, needed, factor, holds };
  const reason = reasonFor(input, condition);
  const status =
    reason === 'proved' ? 'guaranteed' : reason === 'diverged' ? 'diverging' : 'not-guaranteed';
  const [headline, explanation] = wordsFor(reason, input, condition, terms);
  return { status, reason, headline, explanation, mismatch, condition };
}

function reasonFor(input: VerdictInput, { convexity, factor, holds }: Condition): VerdictReason {
  if (input.diverged) return 'diverged';
  if (isExact(input)) return holds && input.theoremSteps ? 'proved' : 'exact-adjoint';
  if (input.corrected) return 'corrected';
  if (convexity === 0) return 'not-strongly-convex';
  if (input.lowerBound && factor < 1) return 'lower-bound';
  if (!holds) return 'condition-fails';
  return input.theoremSteps ? 'proved' : 'other-steps';
}

function isExact({ mismatch, lowerBound }: VerdictInput): boolean {
  return mismatch === 0 && !lowerBound;
}

function wordsFor(
  reason: VerdictReason,
  input: VerdictInput,
  { convexity, threshold, needed, factor, holds }: Condition,
  terms: Terms,
): [headline: string, explanation: string] {
  const atLeast = input.lowerBound ? 'at least ' : '';
  const left = `${terms.convexity} = ${formatNumber(convexity)}`;
  const right = `2${terms.mismatch}², which is ${atLeast}${formatNumber(threshold)}`;
  const met = `${left} is above ${right}`;
  const remedy = `${input.lowerBound ? 'Meeting it takes at least' : 'It would hold with'} ${terms.remedy(needed)}.`;
  const shortfall =
    factor < 1
      ? `${met}, but by less than the margin kept for the estimate of the norm. ${remedy}`
      : `The proof needs ${terms.convexity} above ${right}, but ${left}. ${remedy}`;
  const convex = `The proof needs strong convexity on both sides: ${terms.moduli}, with ${terms.convexity} above ${right}.`;

  switch (reason) {
    case 'proved':
      return [
        'Guaranteed to converge',
        isExact(input)
          ? 'The adjoint is exact and the steps are those of Chambolle and Pock’s Algorithm 3, so the run converges to the true minimiser at a linear rate.'
          : `${met}, and the steps are the theorem’s, so the run converges at a linear rate. It does not end at the true minimiser; the error bound says how far off it can end.`,
      ];
    case 'diverged':
      if (isExact(input)) {
        return ['Diverging', 'The adjoint is exact, so the steps are too long. Shorten them.'];
      }
      return [
        'Diverging',
        `The iterates grow without bound, as a mismatched backprojector can make them. ${
          holds ? `${met}, so try the theorem’s steps.` : convexity > 0 ? shortfall : convex
        } The exact adjoint is the safe choice.`,
      ];
    case 'exact-adjoint':
      return [
        'Exact adjoint: no mismatch',
        `There is no mismatch to fear: if the run settles, it is at the true minimiser, and the classical theory of the method applies. A proved linear rate takes the theorem’s steps${holds ? ', which are not in use' : `, and those need ${terms.moduli}`}.`,
      ];
    case 'corrected':
      return [
        'Not guaranteed: the correction is observed, not proved',
        'If the corrected run settles, it is at the true minimiser. No theorem says that it settles; the duality gap shows whether it has.',
      ];
    case 'not-strongly-convex':
      return ['Not guaranteed: not strongly convex', `${convex} The run may still converge.`];
    case 'condition-fails':
      return [
        factor < 1
          ? 'Not guaranteed: too close to call'
          : `Not guaranteed: the condition fails by a factor of ${atLeast}${formatNumber(factor)}`,
        `${shortfall} The run may still converge.`,
      ];
    case 'lower-bound':
      return [
        'Not guaranteed: the mismatch is only bounded from below',
        `${terms.mismatch} is at least ${formatNumber(input.mismatch)}, and the proof needs it below ${formatNumber(Math.sqrt(convexity / 2))}. A lower bound can refute that but never confirm it. Give both operators with their transposes, or as matrices.`,
      ];
    case 'other-steps':
      return [
        'Not guaranteed with these steps',
        `The condition holds: ${met}. The steps in use are not the theorem’s; choose those for a guarantee.`,
      ];
  }
}
