/** The views of a fan that share their weights: see assembly/fan/turned/walk.ts. */
import type { Geometry } from '../../core/geometry.ts';

/** Angles this close move no ray by a noticeable share of a pixel. */
const STEPS_PER_DEGREE = 2 ** 24;
const QUARTER = 90 * STEPS_PER_DEGREE;

/** A family lists its views at 0 to 3 quarter turns from its first, with −1 for a gap. */
export function groupViews({ beam, width, height, anglesDeg }: Geometry) {
  const groups: number[][] = [];
  const open = new Map<number, { steps: number; views: number[] }>();
  anglesDeg.forEach((angle, view) => {
    const steps = Math.round((angle % 360) * STEPS_PER_DEGREE) + 4 * QUARTER;
    const family = beam === 'fan' && width === height ? open.get(steps % QUARTER) : undefined;
    const turn = family ? ((steps - family.steps) / QUARTER) & 3 : 0;
    if (family && family.views[turn] < 0) {
      family.views[turn] = view;
    } else {
      groups.push([view, -1, -1, -1]);
      open.set(steps % QUARTER, { steps, views: groups[groups.length - 1] });
    }
  });
  const alone = (views: number[]) => views.findLastIndex((view) => view >= 0) === 0;
  return {
    singles: groups.filter(alone).map(([view]) => view),
    families: groups.filter((views) => !alone(views)),
  };
}
