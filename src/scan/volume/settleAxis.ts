/** A volume's centre and roll: the user's, else those that the data shows. */
import { centreInRow, searchOf, type Search } from '../centre/centreInRow.ts';
import { settledColumn, type Centre } from '../centre/findCentre.ts';
import { brief, finding, given, type Finding } from '../findings.ts';
import { rememberFor } from '../memo.ts';
import type { Preparation, ScanOptions } from '../options.ts';
import { fromBinned, spread } from '../prepare/plane.ts';
import { binnedPose, type Binning } from '../prepare/roll.ts';
import { findAxisColumn, findRoll, SEARCHED_DEG, startingPose } from '../roll/findAxis.ts';
import { UNKNOWN, type Fit } from '../roll/fit.ts';
import { levelHotPixels } from '../roll/hotPixels.ts';
import type { Turn } from '../roll/turn.ts';
import type { Beam } from '../scanBeam.ts';
import { settleCentre } from '../settleCentre.ts';
import type { SliceStack } from '../stack.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { overviewOf } from './overview.ts';
import { readRadiographs } from './radiographs.ts';

/** The axis is sought in at most so many views, binned to at most so many pixels a side. */
const [VIEWS, SIDE] = [128, 160];
/** Fewer views, rows or columns do not show a roll. */
const LEAST = { views: 6, side: 16 };
/** A roll that moves the edge of the detector by fewer pixels is not worth a resampling. */
const NEGLIGIBLE = 0.25;
/** A roll is undone if it is this many times its error, and the error at most so many degrees. */
const [SIGMAS, MOST_ERROR_DEG] = [4, 0.3];
/** Views that say nothing of the roll may lead to the edge too, but then with a larger error. */
const EDGE_SIGMAS = 2.5;
/** Two centres agree within so many binned columns, and a centre may have such an error in the file's. */
const [AGREEMENT, MOST_ERROR] = [0.15, 0.3];

export async function settleAxis(stack: SliceStack, options: ScanOptions, beam: Beam) {
  const search = searchOf(stack, options, beam);
  const { roll, warnings } = await settleRoll(stack, options, search);
  const centre = await settleCentre(stack, options, beam, () =>
    centreOf(stack, search, roll.value),
  );
  if (roll.value !== 0 && roll.origin === 'inferred') {
    warnings.push(
      note(`The detector is rolled by ${brief(roll.value)}°, so the frames are turned upright.`, {
        label: 'Leave them as they are',
        options: { roll: 0 },
      }),
    );
  }
  return { centre, roll, warnings };
}

async function settleRoll(
  stack: SliceStack,
  options: ScanOptions,
  search: Search,
): Promise<{ roll: Finding<number>; warnings: ScanWarning[] }> {
  const { geometry, cube } = stack.plan;
  const none = (origin: 'assumed' | 'inferred', reason: string, ...warnings: ScanWarning[]) => ({
    roll: finding(0, origin, reason),
    warnings,
  });
  if (typeof options.roll === 'number') return { roll: given(options.roll), warnings: [] };
  if (geometry && !options.roll) return none('assumed', 'A whole geometry has an upright axis.');
  if (!isLargeEnough(stack)) return none('assumed', 'There are too few views or pixels to tell.');
  const { at, error } = await rollOf(stack, search);
  const rollDeg = Math.round(at * 1000) / 1000;
  if (Math.abs(at) > SEARCHED_DEG && Math.abs(at) > EDGE_SIGMAS * error) {
    const text = `The roll of the detector, about ${at.toFixed(1)}°, is at the edge of the search, and may lie beyond it. It is not undone. If slices far from the middle show double edges, give the roll.`;
    const fix = { label: 'Take that roll', options: { roll: rollDeg } };
    return none('assumed', 'The search ended at its edge.', doubt(text, fix));
  }
  if (!(error < MOST_ERROR_DEG)) return none('assumed', 'The views do not show it clearly.');
  const edge = Math.max(cube.columns / search.aspect, cube.slices * search.aspect) / 2;
  const found = `${at.toFixed(2)}° ± ${Math.max(0.01, error).toFixed(2)}°`;
  if (Math.abs(at) < SIGMAS * error || (Math.abs(at) * Math.PI * edge) / 180 < NEGLIGIBLE)
    return none('inferred', `The views show ${found}, which is too little to undo.`);
  return { roll: finding(rollDeg, 'inferred', `The views agree best at ${found}.`), warnings: [] };
}

const isLargeEnough = ({ plan: { cube }, order }: SliceStack) =>
  order.length >= LEAST.views && Math.min(cube.slices, cube.columns) >= LEAST.side;

const smallViewsOf = rememberFor(async (stack: SliceStack, preparation: Preparation) => {
  const { slices, columns } = stack.plan.cube;
  const binning: Binning = [Math.ceil(slices / SIDE), Math.ceil(columns / SIDE)];
  const views = spread(stack.order.length, VIEWS);
  const frames = await readRadiographs(stack, preparation, views, binning);
  if (!preparation.keepZingers) levelHotPixels({ ...frames, views: frames.views * frames.rows });
  return { views, binning, frames };
});

/** The views to search in, and an upright axis to start from. */
const setOut = rememberFor(async (stack: SliceStack, search: Search) => {
  const { preparation, slope, reverse } = search;
  const { views, binning, frames } = await smallViewsOf(stack, preparation);
  const anglesDeg = views.map((view) => (reverse ? -1 : 1) * stack.anglesDeg[view]);
  const { bands, bandHeight } = await overviewOf(stack, preparation);
  const bandOf = (row: number) => Math.max(0, fromBinned(row, binning[0]) / bandHeight);
  const turn: Turn = {
    ...frames,
    anglesDeg,
    slope: slope * binning[1],
    isCut: (from, to) => bands.slice(bandOf(from), bandOf(to) + 1).some(({ ends }) => ends.cut),
  };
  const ofRow = await stack.centre(preparation, slope, reverse);
  const centre = ofRow.finding.value;
  const guess = binnedPose(stack.plan, { ...search, centre, rollDeg: 0 }, binning);
  return { turn, start: startingPose(turn, guess, ofRow.reliable), binning };
});

const rollOf = rememberFor(async (stack: SliceStack, search: Search): Promise<Fit> => {
  const { turn, start } = await setOut(stack, search);
  return start ? findRoll(turn, start) : UNKNOWN;
});

/** Of the centre that one row gives and that of whole views, the surer. */
const centreOf = rememberFor(
  async (stack: SliceStack, search: Search, rollDeg: number): Promise<Centre> => {
    const { plan } = stack;
    const ofRow = await centreInRow(stack, search, rollDeg);
    if (!isLargeEnough(stack)) return ofRow;
    const { turn, start, binning } = await setOut(stack, search);
    if (!start) return ofRow;
    const fit = findAxisColumn(turn, { ...start, rollDeg });
    const error = fit.error * binning[1];
    const column = plan.area.kept.columns[0] + fromBinned(fit.at, binning[1]);
    const isSurer = error < Math.min(MOST_ERROR, ofRow.reliable ? ofRow.error : Infinity);
    // Where they agree, the volume keeps the centre that its slices have by themselves.
    const agree = ofRow.reliable && Math.abs(column - ofRow.finding.value) < AGREEMENT * binning[1];
    if (agree || !isSurer) return ofRow;
    const reason = 'Whole views agree best with their mirror images about this column.';
    const centre = settledColumn(column, error, plan.area.columns);
    return { finding: finding(centre, 'inferred', reason), reliable: true, error, warnings: [] };
  },
);
