/** The sentence that says what came out. */
import { formatPercent } from '../../core/formatNumber.ts';
import { relativeError } from '../../core/vector.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { counted } from '../../scan/findings.ts';
import type { RunResult } from '../../state/results.ts';
import { digits } from '../format.ts';
import { methodWords, mismatchedTwin } from './leadWords.ts';
import { phrase, term, type Phrase } from './phrase.ts';

const percent = (share: number) => `${digits(100 * share)}%`;
const iterationsOf = ({ curve }: RunResult) => counted(curve.at(-1)?.iteration ?? 0, 'iteration');
const errorOf = ({ curve }: RunResult) => curve.at(-1)?.error;
const objectiveOf = ({ curve }: RunResult) => curve.at(-1)?.objective ?? NaN;
const minimises = ({ side }: RunResult) => METHODS[side.method].variational;
const cutShort = (run: RunResult) => minimises(run) && run.status === 'limit';
const DIVERGED = term('diverged');

/** Of one run or two, which have ended and answer the same experiment. */
export function outcomeOf(runs: readonly RunResult[]): Phrase {
  if (runs.length === 1) return outcomeAlone(runs[0]);
  const [left, right] = runs;
  const { model, settings: weights } = left;
  const twin = mismatchedTwin({ model, weights, sides: [left.side, right.side] });
  const [run, other] = twin === 0 ? [left, right] : [right, left];
  const [name, otherName] = twin === undefined ? ['right', 'left'] : ['mismatched', 'exact'];

  const [fell, otherFell] = [run, other].map(({ status }) => status === 'diverged');
  if (fell && otherFell) return phrase`Both runs ${DIVERGED}, so neither picture is a result.`;
  if (fell || otherFell) {
    const [who, whoNot] = fell ? [name, otherName] : [otherName, name];
    return phrase`The ${who} run ${DIVERGED} after ${iterationsOf(fell ? run : other)}, so its picture is no result; the ${whoNot} one did not.`;
  }

  const early = runs.some(cutShort);
  const share = relativeError(run.image, other.image);
  const opening = early ? 'Stopped before converging, the' : 'The';
  if (share === 0) return phrase`${opening} two images are the same.`;
  const apart = `${opening} ${name} image is ${formatPercent(share)} from the ${otherName} one`;
  const [error, otherError] = [errorOf(run), errorOf(other)];
  if (error === undefined || otherError === undefined)
    return phrase`${apart}; a measured scan has no ${term('phantom')} to tell which is nearer the truth.`;
  if (percent(error) === percent(otherError))
    return phrase`${apart}, and both have an ${term('error')} of ${percent(error)}.`;

  const errors = phrase`(${term('error')} ${percent(error)} against ${percent(otherError)})`;
  if (error > otherError) return phrase`${apart}, and further from the phantom ${errors}.`;
  if (twin === undefined) return phrase`${apart}, and nearer the phantom ${errors}.`;
  const why =
    minimises(other) && !early && objectiveOf(other) <= objectiveOf(run)
      ? phrase`the exact run finds the lowest ${term('objective')}, which is not the lowest error, so a nudge away from it can help`
      : 'the exact image is not the phantom either, so a nudge away from it can help';
  return phrase`${apart}, yet nearer the phantom ${errors}: ${why}.`;
}

function outcomeAlone(run: RunResult): Phrase {
  const method = methodWords(run.side, run.model, run.acquisition.source);
  if (run.status === 'diverged')
    return phrase`${method} ${DIVERGED} after ${iterationsOf(run)}, so its picture is no result.`;
  const residual = run.curve.at(-1)?.residual;
  if (residual === undefined) return phrase`${method} has made no iteration.`;
  const fit = phrase`leaves a ${term('residual')} of ${formatPercent(residual)} of the data`;
  if (!minimises(run)) return phrase`${method} ${fit}.`;
  const course = cutShort(run) ? 'stopped before converging' : term('converged');
  return phrase`${method} ${course} and ${fit}: raise ${term('lambda', 'λ')} if noise or streaks remain, and lower it if detail is lost.`;
}
