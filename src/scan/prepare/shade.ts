/** Where the shade at the start of the views ends. */
import { extent, quantile } from '../../core/vector.ts';
import { mean, median } from './plane.ts';

/** Each column's usual value over the views, and the bounds of what most views have there. */
export interface Profile {
  dim: Float64Array;
  usual: Float64Array;
  bright: Float64Array;
}

/** The shade has at most this share of the beam. */
const SHADE = 0.7;
/** The edge of the shade is at most this share of the lit columns wide, or without air this much. */
const [SOFTEST, SOFTEST_STEP] = [0.25, 0.04];
/** A flat can correct a column that has this share of the beam. */
const USABLE = 0.25;

/**
 * The number of shaded columns. Line integrals also rise from their ends, but never to a level
 * top; a mere step tells a shade only in values that are known, or plainly seem, to be `counts`.
 */
export function shadeInViews(profile: Profile, counts: boolean): number {
  const { usual } = profile;
  const [shade, top] = [usual[0], quantile(usual, 0.98)];
  if (!(top > 0 && shade < SHADE * top && shade > -0.05 * top)) return 0;
  const isLit = (level: number) => level > shade + 0.1 * (top - shade);
  const edge = { shade, top, rise: usual.findIndex(isLit), lit: usual.filter(isLit).length };
  // A shade only lightens inwards, and an object that is cut off first grows darker.
  if (extent(usual.subarray(0, edge.rise))[0] < shade - 0.05 * top) return 0;
  const step = counts ? beforeStep(profile, edge) : 0;
  return step === edge.rise ? step : beforeOpenBeam(profile, edge) || step;
}

interface Edge {
  shade: number;
  top: number;
  /** The first column that is clearly above the shade, and how many are. */
  rise: number;
  lit: number;
}

/** The open beam is level, steady and about the brightest of the slice. */
function beforeOpenBeam({ dim, usual, bright }: Profile, { shade, top, rise, lit }: Edge): number {
  const steps = usual.subarray(1).map((level, j) => Math.abs(level - usual[j]));
  const noise = Math.min(median(steps.subarray(rise, rise + lit)), 0.012 * top);
  for (let start = rise; start <= rise + SOFTEST * lit; start++) {
    const width = Math.ceil(Math.max(4, 0.02 * lit, (start - rise) / 2));
    const open = usual.subarray(start, start + width);
    if (open.length < width) return 0;
    const level = mean(open);
    const [first, last] = [open.subarray(0, width >> 1), open.subarray(width >> 1)].map(mean);
    const [least, most] = extent(open);
    const isOpen =
      level > Math.max(0.85 * top, shade / SHADE) &&
      Math.abs(last - first) < Math.max(0.01 * (level - shade), noise) &&
      most - least < Math.max(0.04 * (level - shade), width > 8 ? 6 * noise : 0);
    if (!isOpen) continue;
    const swing = (j: number) => bright[j] - dim[j];
    const own = mean(open.map((_, j) => swing(start + j)));
    const steady =
      own < 0.35 * level &&
      usual.subarray(0, start).every((_, j) => swing(j) < 2 * own + 0.2 * (level - shade));
    return steady ? start : 0;
  }
  return 0;
}

/** Where the object reaches into a deep shade, all that shows is a step at one place in all views. */
function beforeStep({ dim, usual, bright }: Profile, { shade, top, rise, lit }: Edge): number {
  const width = Math.ceil(Math.max(2, SOFTEST_STEP * lit));
  const [level, beyond] = [0, 1].map(
    (k) => extent(usual.subarray(rise + k * width, rise + (k + 1) * width))[1],
  );
  const start = usual.findIndex((value) => value > 0.92 * level);
  const isStep =
    level > Math.max(0.6 * top, 4 * shade) &&
    beyond < 1.08 * level &&
    bright.subarray(0, rise).every((value) => value < dim[start] / 2);
  return isStep ? start : 0;
}

/** The columns at the start of a flat that are shaded, and so dark that it cannot correct them. */
export function shadeInFlat(beam: Float64Array): number {
  const usable = USABLE * quantile(beam, 0.9);
  const width = beam.findIndex((level) => level > usable);
  // A beam that fades towards its edges has no step.
  const beyond = beam[width + Math.ceil(SOFTEST_STEP * beam.length)];
  return width > 0 && beyond > 2 * usable && beam[0] < usable / 2 ? width : 0;
}
