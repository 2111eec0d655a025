/**
 * Scores the rival readings of a scan by their misfit. Every change to the reading must pay for
 * itself by cutting the misfit several times over, so the reading as it stands wins any near tie.
 */
import { InputError } from '../../core/errors.ts';
import type { Plan } from '../files/plan.ts';
import type { AngleRange, ScanOptions } from '../options.ts';
import { createStack, type SliceStack } from '../stack.ts';
import { HARMLESS, misfitBySlope } from './misfit.ts';
import { rivalFan } from './rivalFan.ts';
import { rivalKinds, rivalOrders, rivalTurns, spanOf } from './rivals.ts';
import { hasMass, LEAST, sampleOf, type Sample } from './sample.ts';
import { thinnedPlan, thumbnailOf, type Thumbnail } from './thumbnail.ts';

/** The factor by which one change must cut the misfit. */
const PRICE = 3;
/** The further factor for a turn that holds both its ends, which is the rarer kind. */
const BOTH_ENDS = 1.25;
/** A rival that leaves more than this unexplained cannot win. */
const POOR = 0.15;
/** Below this the array is a sinogram of something, and its other orders need not be read. */
const PLAUSIBLE = 0.03;

/** What differs from the reading as it stands. */
export interface Reading {
  /** Another order of the axes, or another kind of values. */
  data?: ScanOptions;
  range?: AngleRange;
  /** Another fan: tan γ per column; 0 for none, and negative if the scan turns the other way. */
  slope?: number;
}

export interface Contest {
  values: ScanOptions['values'];
  slope: number;
  /** The stack with some options changed. */
  stackWith(changes: ScanOptions): Promise<SliceStack>;
}

interface Scored extends Reading {
  misfit: number;
}

function scoreOf({ data, range, slope }: Reading, misfit = 0): number {
  const changes = [data, range, slope].filter((change) => change !== undefined).length;
  return Math.max(misfit, HARMLESS / PRICE) * PRICE ** changes * (range?.inclusive ? BOTH_ENDS : 1);
}

const beats = (rival: Reading, misfit: number, best: Scored) =>
  misfit < POOR && scoreOf(rival, misfit) < scoreOf(best, best.misfit);

export async function bestReading(stack: SliceStack, contest: Contest): Promise<Reading> {
  const kind = (await stack.kind(contest.values)).finding;
  const sample = sampleOf((await stack.typical(contest.values)).plane);

  if (sample && kind.origin !== 'file' && !hasMass(sample)) {
    for (const data of rivalKinds(stack.plan, kind.value, sample.plane)) {
      const rival = await reread(data, contest);
      // The views of a pipe's inside fall from their ends too, but in no reading do they end in air.
      if (rival && !rival.cut && hasMass(rival.sample))
        return bestGeometry(rival.stack, rival.sample, contest.slope, data);
    }
  }

  let best = sample ? bestGeometry(stack, sample, contest.slope) : { misfit: 1 };
  const thumbnail = thumbnailOf(stack.plan.data);
  for (const data of rivalOrders(stack.plan)) {
    if (best.misfit < PLAUSIBLE) break;
    const rival = await reread(data, contest, thumbnail);
    if (!rival) continue;
    const found = bestGeometry(rival.stack, rival.sample, contest.slope, data, best);
    // Most wrong orders give truncated views, which have less to show for themselves.
    const convincing = found.misfit < (rival.cut ? PLAUSIBLE / PRICE : PLAUSIBLE);
    if (convincing && beats(found, found.misfit, best)) best = found;
  }
  return best;
}

/** Undefined for a reading that cannot be, such as one whose views do not match the angles or the flats. */
async function reread(data: ScanOptions, contest: Contest, thumbnail?: Thumbnail) {
  const values = data.values ?? contest.values;
  try {
    const stack = await contest.stackWith(data);
    if (thumbnail && !(await isPromising(stack.plan, thumbnail, values, contest.slope)))
      return undefined;
    const { plane, ends } = await stack.typical(values);
    const sample = sampleOf(plane);
    return sample && { stack, sample, cut: ends.cut };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function isPromising(
  plan: Plan,
  thumbnail: Thumbnail,
  values: ScanOptions['values'],
  slope: number,
) {
  const thin = thinnedPlan(plan, thumbnail);
  if (thin.frames.length < LEAST.views) return false;
  const stack = createStack(thin);
  const sample = sampleOf((await stack.typical(values)).plane);
  const thinSlope = slope * thumbnail.steps[thin.cube.axes.column];
  return sample !== undefined && bestGeometry(stack, sample, thinSlope).misfit < POOR / 2;
}

/** The best turn and fan for one sinogram. Those that could not beat `leader` are not tried. */
function bestGeometry(
  { plan, order }: SliceStack,
  sample: Sample,
  slope: number,
  data?: ScanOptions,
  leader: Scored = { misfit: Infinity },
): Scored {
  const turnOf = (anglesDeg: number[], range?: AngleRange) => {
    const sorted = order.map((view) => anglesDeg[view]);
    const misfitAt = misfitBySlope(sample, sorted);
    return { data, range, sorted, misfitAt, misfit: misfitAt(slope) };
  };
  const stated = turnOf(plan.anglesDeg);
  let best: Scored = stated;
  const canWin = (rival: Reading) => beats(rival, 0, best) && beats(rival, 0, leader);

  if (stated.misfit === 1 && !data) return best;

  const turns = [stated];
  for (const { anglesDeg, range } of rivalTurns(plan.anglesDeg)) {
    if (!canWin({ data, range })) continue;
    const turn = turnOf(anglesDeg, range);
    turns.push(turn);
    if (beats(turn, turn.misfit, best)) best = turn;
  }
  for (const { range, sorted, misfitAt } of turns) {
    // Only a full turn shows a fan well enough to win for both, and its end changes too little to hide one.
    const hopeful = !range || range === best.range || (!range.inclusive && spanOf(range) > 270);
    if (!hopeful) continue;
    if (!canWin({ data, range, slope })) continue;
    const fan = rivalFan(sample, sorted, misfitAt, slope);
    if (fan && beats({ data, range, ...fan }, fan.misfit, best)) best = { data, range, ...fan };
  }
  const { range: found, slope: fan } = best;
  if (!found || fan === undefined) return best;
  const [, better] = turns
    .filter(({ range }) => range?.end === found.end)
    .map(({ range, misfitAt }) => [scoreOf({ range }, misfitAt(fan)), range] as const)
    .reduce((a, b) => (b[0] < a[0] ? b : a));
  return { ...best, range: better };
}
