/** Figures of every pixel in a rectangle of a picture. A large one takes several tasks. */
import type { Picture } from '../../core/picture.ts';
import type { Part } from '../../state/viewport.ts';
import type { Axis } from './axis.ts';

/** Awaited now and then: see `createPause`. */
export type Pause = () => Promise<void>;

/** Of the finite values. With none, all but the count are NaN. */
export interface Statistics {
  count: number;
  mean: number;
  /** Of a sample, so with n − 1, as in ImageJ. */
  deviation: number;
  min: number;
  max: number;
}

async function eachRow(
  { width, values }: Picture,
  part: Part,
  pause: Pause,
  take: (row: Float32Array) => void,
) {
  for (let y = part.top; y < part.top + part.height; y++) {
    const first = y * width + part.left;
    take(values.subarray(first, first + part.width));
    await pause();
  }
}

/** Sums of the distances from `origin`, and of their squares. */
function sumsOf(row: Float32Array, origin: number) {
  let [count, sum, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (let i = 0; i < row.length; i++) {
    const value = row[i];
    if (!Number.isFinite(value)) continue;
    count++;
    sum += value - origin;
    squares += (value - origin) * (value - origin);
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, sum, squares, min, max };
}

export async function statisticsOf(
  picture: Picture,
  part: Part,
  pause: Pause,
): Promise<Statistics> {
  let [count, sum, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  // Squares about one of the values keep a small deviation beside a large mean.
  let origin: number | undefined;
  await eachRow(picture, part, pause, (row) => {
    origin ??= row.find(Number.isFinite);
    const sums = sumsOf(row, origin ?? 0);
    count += sums.count;
    sum += sums.sum;
    squares += sums.squares;
    [min, max] = [Math.min(min, sums.min), Math.max(max, sums.max)];
  });
  if (origin === undefined) return { count, mean: NaN, deviation: NaN, min: NaN, max: NaN };
  const deviation = Math.sqrt(Math.max(0, squares - sum ** 2 / count) / (count - 1));
  return { count, mean: origin + sum / count, deviation, min, max };
}

/** How many values lie nearest to each tick of the axis. Those beyond it are not counted. */
export async function countsOf(picture: Picture, part: Part, pause: Pause, axis: Axis) {
  const { first, last, step } = axis;
  const counts = new Uint32Array(last - first + 1);
  await eachRow(picture, part, pause, (row) => {
    for (let i = 0; i < row.length; i++) {
      const bin = row[i] / step - first + 0.5;
      if (bin >= 0 && bin < counts.length) counts[bin | 0]++;
    }
  });
  return counts;
}
