import type { Track } from '../controls/NumberField.tsx';

type CentreTrack = Track & { columns: number };

/**
 * The range of the Centre slider: the middle half of the detector, or all of it and more for a
 * centre beyond that. It keeps the `last` while that will do, as a range must not change in a drag.
 */
export function centreTrack(
  columns: number,
  centre = columns / 2,
  last?: CentreTrack,
): CentreTrack {
  const holds = ({ from, to }: Track) => centre >= from && centre <= to;
  if (last?.columns === columns && holds(last)) return last;
  const [from, to] = [Math.floor(columns / 4), Math.ceil((3 * columns) / 4)];
  const middle = { columns, from, to, step: 0.25 };
  if (holds(middle)) return middle;
  return {
    ...middle,
    from: Math.min(0, Math.floor(centre)),
    to: Math.max(columns - 1, Math.ceil(centre)),
  };
}
