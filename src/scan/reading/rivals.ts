/** The other ways to read a scan. Each is a change of options. */
import { equispacedAngles } from '../../core/geometry.ts';
import { choicesFor } from '../files/orientation.ts';
import type { Plan } from '../files/plan.ts';
import { isIntensity, type AngleRange, type ScanOptions, type ValueKind } from '../options.ts';
import { levelOf, type Plane } from '../prepare/plane.ts';

export function rivalOrders({ data, cube }: Plan): ScanOptions[] {
  return choicesFor(data)
    .filter(({ axes }) => axes.view !== cube.axes.view || axes.column !== cube.axes.column)
    .map(({ stack, layout }) => ({ layout, ...(stack && { stack }) }));
}

/** Counts are never negative, and a flat shows that the rays come from outside the object. */
export function rivalKinds({ flat }: Plan, kind: ValueKind, plane: Plane): ScanOptions[] {
  if (!isIntensity(kind)) return levelOf(plane, 0.02) < 0 ? [] : [{ values: 'counts' }];
  return flat.length > 0 ? [] : [{ values: 'emission' }];
}

export const spanOf = ({ start, end }: AngleRange) => Math.abs(end - start);

/** Half and full turns from the same start, where the angles go in even steps. */
export function rivalTurns(
  anglesDeg: readonly number[],
): { range: AngleRange; anglesDeg: number[] }[] {
  const [start] = anglesDeg;
  const step = (anglesDeg[anglesDeg.length - 1] - start) / (anglesDeg.length - 1);
  const near = (angles: number[]) =>
    angles.every((angle, i) => Math.abs(angle - anglesDeg[i]) < Math.abs(step) / 4);
  if (!near(anglesDeg.map((_, i) => start + i * step))) return [];
  // Whether a half turn holds both its ends cannot be told.
  const halfTurn = Math.abs(Math.abs(step) * anglesDeg.length - 180) < 1.5 * Math.abs(step);
  return [180, 360]
    .flatMap((turn) =>
      [false, true].map((inclusive) => {
        const end = start + Math.sign(step) * turn;
        return {
          range: { start, end, inclusive },
          anglesDeg: equispacedAngles(anglesDeg.length, start, end, inclusive),
        };
      }),
    )
    .filter((turn) => !near(turn.anglesDeg) && !(halfTurn && spanOf(turn.range) < 270));
}
