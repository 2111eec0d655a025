/** The measured answers in plain words, for the page and the command line. */
import { formatNumber, formatPercent, formatSigned } from '../../core/formatNumber.ts';
import { describeLeftmost, formatGrowth } from '../../core/stability/describe.ts';
import type { Bias } from './bias.ts';
import { findingOf, reboundOf, type Evidence } from './finding.ts';

export interface Answer {
  tone: 'good' | 'warn' | 'bad' | 'neutral';
  headline: string;
  text: string;
}

const sentences = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');

/** `regulariser` is its name, such as TV. */
export function settlingAnswer(evidence: Evidence, regulariser: string): Answer {
  const { method, status, curve, weights, tuning, pair, own } = evidence;
  const finding = findingOf(evidence);
  const facts = sentences(
    courseOf(evidence),
    method.variational && Boolean(tuning?.backOffs) && 'The automatic steps have backed off.',
    own && growthOf(own),
    pair && describeLeftmost(pair),
  );
  const answer = (
    tone: Answer['tone'],
    headline: string,
    ...more: (string | false | undefined)[]
  ) => ({
    tone,
    headline,
    text: sentences(facts, ...more),
  });
  const ofPair =
    method.variational &&
    pair &&
    {
      unstable:
        pair.leftmost[0] < -weights.ridge / weights.dataWeight
          ? `That is below −λ₂/λ₀ = ${formatSigned(-weights.ridge / weights.dataWeight)}, so no steps are short enough: the pair itself is unstable.`
          : 'A complex eigenvalue grows even with scalar steps: the pair itself is unstable.',
      stable: 'With scalar steps no mode grows.',
      undecided: 'With scalar steps no growing mode was found, and none was ruled out.',
    }[pair.status];

  switch (finding) {
    case 'no-growing-mode':
      return answer(
        'good',
        'No growing mode',
        evidence.matched ? 'The adjoint is exact.' : 'This is evidence, not a proof.',
      );
    case 'residual-falls':
      return answer(
        'neutral',
        'Its residual falls',
        `${method.label} has no linear part to search.`,
      );
    case 'bold-steps':
      return answer('warn', 'Steps too bold for this pair', ofPair);
    case 'held': {
      if (!method.variational) {
        const factor = formatNumber((own?.factor ?? 1) ** curve.length);
        return answer(
          'warn',
          'An unstable pair, held by stopping early',
          `So far the mode has grown by the factor ${factor}, and it will go on.`,
        );
      }
      const holder = weights.lambda > 0 ? regulariser : 'x ≥ 0';
      return answer(
        'warn',
        `An unstable pair that ${holder} is holding`,
        ofPair,
        weights.lambda > 0 && 'A smaller λ may let it go.',
      );
    }
    case 'diverging':
      return answer(
        'bad',
        status === 'diverged' ? 'Diverging' : 'Diverging slowly',
        ofPair,
        method.variational &&
          status === 'diverged' &&
          pair?.status === 'stable' &&
          'So these steps are too bold.',
      );
    case 'undecided': {
      const headline =
        status === 'converged' ? 'It settled; a growing mode is undecided' : 'Undecided';
      if (own?.status !== 'undecided' || pair?.status !== 'undecided' || pair.leftmost[0] < 0) {
        return answer('neutral', headline, ofPair);
      }
      const nothing =
        'No growing mode and no negative eigenvalue of V*R were found, but the searches were too short to rule them out.';
      return { tone: 'neutral', headline, text: sentences(courseOf(evidence), nothing) };
    }
  }
}

function courseOf({ method, status, curve }: Evidence): string {
  const count = `${curve.length} iteration${curve.length === 1 ? '' : 's'}`;
  if (status === 'diverged') return `The run blew up after ${count}.`;
  if (status === 'converged') return `The run settled in ${count}.`;
  if (method.variational) return `The run has not settled in ${count}.`;
  const rebound = reboundOf(curve);
  return rebound > 1.01
    ? `After ${count} the residual is ${formatNumber(rebound)} times its lowest.`
    : `The residual fell to ${formatNumber(curve[curve.length - 1].residual)} in ${count}.`;
}

function growthOf({ status, factor }: NonNullable<Evidence['own']>): string {
  if (status === 'undecided') return 'The search for its growth factor has not settled.';
  const doubling =
    status === 'unstable'
      ? `, which doubles a mode in ${Math.ceil(Math.LN2 / Math.log(factor))} iterations`
      : '';
  return `Its linear part has the growth factor ${formatGrowth(factor)}${doubling}.`;
}

/** The bias over the error that there is anyway. Independent errors add in squares, so a third adds 5%. */
const HARM = { noticeable: 1 / 3, ruinous: 1 };
/** That error is held within these: beside a perfect or a hopeless result, a bias is judged by the image. */
const ERROR = { least: 0.01, unknown: 0.03, most: 0.15 };

export type Harm = 'harmless' | 'noticeable' | 'ruinous';

export function harmOf({ share, anyway }: Bias): Harm {
  const ratio = share / Math.min(ERROR.most, Math.max(anyway?.share ?? ERROR.unknown, ERROR.least));
  if (ratio < HARM.noticeable) return 'harmless';
  return ratio < HARM.ruinous ? 'noticeable' : 'ruinous';
}

export function biasAnswer(bias: Bias): Answer {
  const { share, settled, anyway } = bias;
  const harm = harmOf(bias);
  const size = `${settled ? '' : 'at least '}${formatPercent(share)}`;
  // It is given no name that a longer run, or the error that there is anyway, could change.
  const extremes = [ERROR.least, ERROR.most].map((error) =>
    harmOf({ ...bias, anyway: { share: error, from: 'truth' } }),
  );
  const open = (!settled && harm !== 'ruinous') || (!anyway && extremes[0] !== extremes[1]);
  return {
    tone: open
      ? 'neutral'
      : ({ harmless: 'good', noticeable: 'warn', ruinous: 'bad' } as const)[harm],
    headline: open
      ? `It ends ${size} off`
      : `${harm[0].toUpperCase()}${harm.slice(1)}: ${size} off`,
    text: sentences(
      `It ends ${size} of the image away from the exact adjoint’s result.`,
      anyway?.from === 'truth' &&
        `Noise and few views put that result ${formatPercent(anyway.share)} from the phantom anyway.`,
      anyway?.from === 'halves' &&
        `Noise and few views cause about ${formatPercent(anyway.share)} anyway, or more, to judge by two halves of the views.`,
    ),
  };
}

/** The paper's bound on ‖x̂ − x*‖, beside the image's own norm. */
export function describeBound(bound: number, imageNorm: number): string {
  if (!Number.isFinite(bound)) return 'Without λ₂ there is no bound on the bias.';
  const claim = `At a fixed point the bias is at most ${formatNumber(bound)}`;
  return bound > imageNorm
    ? `${claim}. That is larger than the image itself, whose norm is ${formatNumber(imageNorm)}, so it says nothing.`
    : `${claim}, which is ${formatPercent(bound / imageNorm)} of the image.`;
}
