/** Turning the frames of a rolled detector upright, one row at a time. */
import { clamp } from '../../core/clamp.ts';
import { InputError } from '../../core/errors.ts';
import type { Measurements } from '../../core/scan.ts';
import type { Span } from '../../core/space.ts';
import type { Plan } from '../files/plan.ts';
import type { Findings } from '../findings.ts';
import { raiseToZero } from './emission.ts';
import { toBinned } from './plane.ts';
import { catmullRom } from './shift.ts';

/** Where the rotation axis lies in frames of `rows` × `columns` pixels. */
export interface Pose {
  rows: number;
  columns: number;
  /** A pixel's height over its width. */
  aspect: number;
  /** The axis passes through this point, and the frames are turned about it. */
  centre: number;
  centreRow: number;
  /** Clockwise, with row 0 on top. */
  rollDeg: number;
  /** The values are emission counts, which are never negative. */
  counts?: boolean;
}

/** Rows, then columns. */
export type Binning = readonly [rows: number, columns: number];

/** The pose in the kept part of the detector, after binning. */
export function binnedPose(
  { area, cube }: Plan,
  { centre, centreRow, aspect, rollDeg }: Omit<Pose, 'rows' | 'columns'>,
  [down, across]: Binning,
): Pose {
  return {
    rows: Math.floor(cube.slices / down),
    columns: Math.floor(cube.columns / across),
    aspect: (aspect * down) / across,
    centre: toBinned(centre - area.kept.columns[0], across),
    centreRow: toBinned(centreRow - area.kept.rows[0], down),
    rollDeg,
  };
}

/** Undefined where the findings have no roll to undo. */
export function rollOf(plan: Plan, findings: Findings, binning: Binning): Pose | undefined {
  const { roll, centre, centreRow, rowSize, binSize, values } = findings;
  if (!roll?.value || !centreRow || !rowSize) return undefined;
  if (plan.cube.slices === 1) {
    throw new InputError(
      `A roll of ${roll.value}° cannot be undone in a single row. Open the rows around it too, or give no roll.`,
    );
  }
  const pose = {
    centre: centre.value,
    centreRow: centreRow.value,
    aspect: rowSize.value / binSize.value,
    rollDeg: roll.value,
  };
  return { ...binnedPose(plan, pose, binning), counts: values.value === 'emission' };
}

export function columnOfAxis({ centre, centreRow, aspect, rollDeg }: Pose, row: number): number {
  return centre + (centreRow - row) * aspect * Math.tan((rollDeg * Math.PI) / 180);
}

/** An upright row is a slanted line in the frames: the column of each bin, and the row at each column. */
function lineOf({ centre, centreRow, aspect, rollDeg }: Pose, row: number) {
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((rollDeg * Math.PI) / 180));
  return {
    columnAt: (bin: number) => centre + (bin - centre) * cos + (centreRow - row) * aspect * sin,
    rowAt: (column: number) =>
      centreRow + (row - centreRow + ((column - centre) * sin) / aspect) / cos,
  };
}

const within = (index: number, count: number) => clamp(index, 0, count - 1);

/** The rows of the frames that these upright rows are made of. */
export function rowsUnder(pose: Pose, [first, end]: Span): Span {
  const corners = [first, end - 1].flatMap((row) =>
    [0, pose.columns - 1].map((column) => Math.floor(lineOf(pose, row).rowAt(column))),
  );
  const [top, bottom] = [Math.min(...corners) - 1, Math.max(...corners) + 2];
  return [within(top, pose.rows), within(bottom, pose.rows) + 1];
}

/**
 * By cubic interpolation, first down each column and then along the line. Masks and weights are
 * those of the nearest pixel, and what lies beyond the detector is masked. `read` is called once
 * for each row that is needed, in rising order.
 */
export async function unrolledRow(
  read: (row: number) => Measurements | Promise<Measurements>,
  row: number,
  pose: Pose,
): Promise<Measurements> {
  const { rows, columns } = pose;
  const { columnAt, rowAt } = lineOf(pose, row);
  const [top, bottom] = rowsUnder(pose, [row, row + 1]);
  const under: Measurements[] = [];
  for (let one = top; one < bottom; one++) under.push(await read(one));

  const bins = [...Array(columns).keys()];
  const down = tapsOf(bins.map(rowAt), rows, top);
  const along = tapsOf(bins.map(columnAt), columns, 0);
  const sources = under.map((one) => one.sinogram);
  const sinogram = new Float32Array(sources[0].length);
  const line = new Float32Array(columns);
  for (let start = 0; start < sinogram.length; start += columns) {
    mixRows(line, sources, start, down);
    mixColumns(sinogram, start, line, along);
  }
  if (pose.counts) raiseToZero({ values: sinogram });

  const nearest = bins.map((bin) => {
    const [column, own] = [columnAt(bin), rowAt(columnAt(bin))].map(Math.round);
    const inside = within(column, columns) === column && within(own, rows) === own;
    const from = under[within(own - top, under.length)];
    return { from, column: within(column, columns), inside };
  });
  const data: Measurements = { sinogram };
  if (nearest.some(({ from, inside }) => from.mask ?? !inside)) {
    const mask = new Uint8Array(sinogram.length).fill(1);
    nearest.forEach(({ from, column, inside }, bin) => {
      if (inside && !from.mask) return;
      for (let at = 0; at < mask.length; at += columns)
        mask[at + bin] = inside && from.mask ? from.mask[at + column] : 0;
    });
    if (mask.includes(0)) data.mask = mask;
  }
  const { rayWeights, exposure } = under[0];
  const picked = (like: Float32Array, of: (from: Measurements) => Float32Array | undefined) =>
    like.map((_, i) => {
      const { from, column } = nearest[i % columns];
      return of(from)?.[i - (i % columns) + column] ?? 0;
    });
  if (rayWeights) data.rayWeights = picked(rayWeights, (from) => from.rayWeights);
  if (exposure) data.exposure = { ...exposure };
  if (data.exposure?.openBeam)
    data.exposure.openBeam = picked(data.exposure.openBeam, (from) => from.exposure?.openBeam);
  return data;
}

/** Four indices and four weights for each place. The first and last of `count` values go on for ever. */
interface Taps {
  at: Int32Array;
  weights: Float64Array;
}

function tapsOf(places: number[], count: number, origin: number): Taps {
  const [at, weights] = [new Int32Array(4 * places.length), new Float64Array(4 * places.length)];
  places.forEach((place, i) => {
    const whole = Math.floor(place);
    weights.set(catmullRom(place - whole), 4 * i);
    for (let k = 0; k < 4; k++) at[4 * i + k] = within(whole + k - 1, count) - origin;
  });
  return { at, weights };
}

function mixRows(line: Float32Array, rows: Float32Array[], start: number, { at, weights }: Taps) {
  for (let j = 0, i = start, k = 0; j < line.length; j++, i++, k += 4) {
    line[j] =
      weights[k] * rows[at[k]][i] +
      weights[k + 1] * rows[at[k + 1]][i] +
      weights[k + 2] * rows[at[k + 2]][i] +
      weights[k + 3] * rows[at[k + 3]][i];
  }
}

function mixColumns(out: Float32Array, start: number, line: Float32Array, { at, weights }: Taps) {
  for (let j = 0, k = 0; j < line.length; j++, k += 4) {
    out[start + j] =
      weights[k] * line[at[k]] +
      weights[k + 1] * line[at[k + 1]] +
      weights[k + 2] * line[at[k + 2]] +
      weights[k + 3] * line[at[k + 3]];
  }
}
