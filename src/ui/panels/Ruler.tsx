import { scaleBarOf } from './scaleBar.ts';
import type { Units } from './units.ts';

/** A scale bar in the corner of a parent that is `inView` of the picture's pixels wide. */
export function Ruler({ units, inView }: { units: Units; inView: number }) {
  const { share, label } = scaleBarOf(units, inView);
  return (
    <span className="scale-bar" style={{ width: `${100 * share}%` }}>
      <b>{label}</b>
    </span>
  );
}
