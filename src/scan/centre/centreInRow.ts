/** The centre from a single row of a stack whose detector may be rolled. */
import { preparationOf, type Preparation, type ScanOptions } from '../options.ts';
import { binnedPose, unrolledRow, type Pose } from '../prepare/roll.ts';
import { findRows, slopeOf, type Beam } from '../scanBeam.ts';
import type { SliceStack } from '../stack.ts';
import { findCentre, type Centre } from './findCentre.ts';

/** All that a search for the axis depends on, in the file's pixels. */
export interface Search {
  preparation: Preparation;
  slope: number;
  reverse: boolean;
  aspect: number;
  centreRow: number;
}

export function searchOf({ plan }: SliceStack, options: ScanOptions, beam: Beam): Search {
  const { rowSize, centreRow } = findRows(plan, options, beam);
  return {
    preparation: { ...preparationOf(options), removeRings: undefined },
    slope: slopeOf(beam),
    reverse: options.reverse ?? false,
    aspect: rowSize.value / beam.binSize.value,
    centreRow: centreRow.value,
  };
}

export async function centreInRow(
  stack: SliceStack,
  search: Search,
  rollDeg: number,
): Promise<Centre> {
  const { preparation, slope, reverse } = search;
  const asStored = await stack.centre(preparation, slope, reverse);
  if (rollDeg === 0) return asStored;
  const pose = binnedPose(
    stack.plan,
    { ...search, centre: asStored.finding.value, rollDeg },
    [1, 1],
  );
  const { plane, ends } = await uprightRow(stack, preparation, pose);
  const anglesDeg = stack.anglesDeg.map((angle) => (reverse ? -angle : angle));
  return findCentre({ plane, anglesDeg, slope, cut: ends.cut, area: stack.plan.area });
}

/** The stack's typical row, with its values turned upright. */
export async function uprightRow(stack: SliceStack, preparation: Preparation, pose: Pose) {
  const row = await stack.typicalSlice();
  const stored = await stack.prepared(row, preparation);
  const read = async (one: number) => ({
    sinogram: (await stack.prepared(one, preparation)).plane.values,
  });
  const { sinogram } = await unrolledRow(read, row, pose);
  return { ...stored, plane: { ...stored.plane, values: sinogram } };
}
