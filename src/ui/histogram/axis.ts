/** The histogram's axis of values. Its ticks are the middles of the bins, and the stops of the handles. */
import { clamp } from '../../core/clamp.ts';
import type { DisplayWindow } from '../../core/picture.ts';
import { roundBelow } from '../../core/roundNumbers.ts';

/** The ticks are the whole numbers `first` to `last` times `step`. */
export interface Axis {
  first: number;
  last: number;
  step: number;
}

/** In widths of the automatic window: how far past it the axis goes, so that strays do not take it all. */
const ROOM = { least: 0.1, most: 2 };
const FEWEST_TICKS = 100;

const valueOf = ({ step }: Axis, tick: number) => Number((tick * step).toPrecision(10));

/** Holds the automatic window and the values from `min` to `max`. Its ends are round, so they seldom move. */
export function axisOf([low, high]: DisplayWindow, min: number, max: number): Axis {
  const width = high - low;
  const room = (beyond: number) => width * clamp(beyond / width || 0, ROOM.least, ROOM.most);
  const [from, to] = [low - room(low - min), high + room(max - high)];
  const step = roundBelow((to - from) / FEWEST_TICKS);
  return { first: 10 * Math.floor(from / step / 10), last: 10 * Math.ceil(to / step / 10), step };
}

/** The tick nearest to a value. */
export const tickOf = ({ first, last, step }: Axis, value: number) =>
  clamp(Math.round(value / step), first, last);

/** Where a value is along the axis, from 0 to 1. */
export const shareOf = ({ first, last, step }: Axis, value: number) =>
  clamp((value / step - first) / (last - first), 0, 1);

/** A few round values to label. */
export function labelsOf(axis: Axis): number[] {
  const { first, last } = axis;
  const every = roundBelow((last - first) / 2.5);
  const from = Math.ceil(first / every);
  const length = Math.floor(last / every) - from + 1;
  return Array.from({ length }, (_, i) => valueOf(axis, (from + i) * every));
}

/** The window with one end on a tick, or as near to it as the other end allows. */
export function withEnd(
  axis: Axis,
  [low, high]: DisplayWindow,
  end: 0 | 1,
  tick: number,
): DisplayWindow {
  return end === 0
    ? [valueOf(axis, Math.min(tick, Math.round(high / axis.step) - 1)), high]
    : [low, valueOf(axis, Math.max(tick, Math.round(low / axis.step) + 1))];
}
