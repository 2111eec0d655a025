/** What `reconstruct --assess` adds to the report. */
import { describeBound } from '../reconstruction/assess/words.ts';
import type { Reconstruction } from '../reconstruction/solve.ts';
import { stabilityReport } from './searchFlags.ts';

export function assessReport(
  { assessment, bound }: Pick<Reconstruction, 'assessment' | 'bound'>,
  imageNorm: () => number,
) {
  if (!assessment) return undefined;
  const { finding, stability, growth, bias, answers } = assessment;
  const proved = bound === undefined ? undefined : describeBound(bound, imageNorm());
  return {
    stability: {
      ...stabilityReport(stability),
      finding,
      run: growth ? { status: growth.status, growth: growth.factor } : null,
    },
    bias: bias?.share ?? null,
    biasSettled: bias?.settled ?? null,
    errorAnyway: bias?.anyway?.share ?? null,
    verdict: [
      `Does it settle? ${answers.settles.headline}. ${answers.settles.text}`,
      ...(answers.bias
        ? [`How far off does it end? ${answers.bias.headline}. ${answers.bias.text}`]
        : []),
      ...(proved ? [`What is proved? ${proved}`] : []),
    ],
  };
}
