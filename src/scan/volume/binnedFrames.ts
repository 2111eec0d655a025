/** Whole frames as they are stored, cropped, the right way round and binned. */
import type { Cube } from '../files/cube.ts';
import type { Plan } from '../files/plan.ts';
import type { Binning } from '../prepare/roll.ts';

export interface WantedFrame {
  frame: number;
  /** How far the sample has moved, towards higher rows and columns. It is undone to whole pixels. */
  moved?: readonly [rows: number, columns: number];
}

/**
 * The mean of each bin's values that are finite and above `floor`, or NaN. `cube` holds the plan's
 * projections, flats or darks.
 */
export async function binnedFrames(
  { area, cube: { slices, columns } }: Plan,
  cube: Cube,
  wanted: readonly WantedFrame[],
  [down, across]: Binning,
  floor = -Infinity,
): Promise<Float32Array[]> {
  const [height, width] = [Math.floor(slices / down), Math.floor(columns / across)];
  /** For each stored row or column, where its bin starts in the frame; negative if it has none. */
  function placesOf(key: 'rows' | 'columns', shift: number): Int32Array {
    const [length, factor, bins, step] =
      key === 'rows' ? [area.slices, down, height, width] : [area.columns, across, width, 1];
    return new Int32Array(length).map((_, stored) => {
      const upright = area.mirrored?.[key] ? length - 1 - stored : stored;
      const bin = Math.floor((upright - area.kept[key][0] - Math.round(shift)) / factor);
      return bin < bins ? bin * step : -1;
    });
  }
  const frames = new Map(
    wanted.map(({ frame, moved = [0, 0] }) => [
      frame,
      {
        sums: new Float32Array(height * width),
        counts: new Uint32Array(height * width),
        ofRow: placesOf('rows', moved[0]),
        ofColumn: placesOf('columns', moved[1]),
      },
    ]),
  );
  await cube.readFrames([...frames.keys()], (frame, line, values, isRow) => {
    const { sums, counts, ofRow, ofColumn } = frames.get(frame)!;
    const [start, places] = isRow ? [ofRow[line], ofColumn] : [ofColumn[line], ofRow];
    for (let i = 0; start >= 0 && i < values.length; i++) {
      if (places[i] < 0 || !(values[i] > floor && values[i] < Infinity)) continue;
      sums[start + places[i]] += values[i];
      counts[start + places[i]]++;
    }
  });
  return [...frames.values()].map(({ sums, counts, ofRow }) => {
    for (let i = 0; i < sums.length; i++) sums[i] /= counts[i];
    // A flat or a dark of one row serves for all.
    if (cube.slices === 1 && ofRow[0] >= 0) {
      const row = sums.slice(ofRow[0], ofRow[0] + width);
      for (let at = 0; at < sums.length; at += width) sums.set(row, at);
    }
    return sums;
  });
}
