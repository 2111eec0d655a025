/** Which centres are tried. All are columns of the file. */
import { clamp } from '../../core/clamp.ts';

export const STEPS = [0.25, 1, 4, 16] as const;

/** The pixels of all trials together: 256 MiB of float32. */
const MAX_PIXELS = 2 ** 26;

export interface StripPlan {
  current: number;
  step: number;
  /** How many steps the strip's middle lies above the current centre. */
  shift: number;
  /** The first and last column of the detector. */
  detector: readonly [number, number];
  /** Of one slice. */
  pixels: number;
}

/** A trial is exactly what its label says. */
export const labelOf = (centre: number) => centre.toFixed(2);

/** Nine centres, or fewer of a very large slice, as far as the detector goes. */
export function stripOf({ current, step, shift, detector, pixels }: StripPlan) {
  const half = clamp(Math.floor((MAX_PIXELS / pixels - 1) / 2), 1, 4);
  const lowest = Math.min(0, Math.ceil((detector[0] - current) / step));
  const highest = Math.max(0, Math.floor((detector[1] - current) / step));
  const first = Math.max(lowest, Math.min(shift - half, highest - 2 * half));
  const last = Math.min(highest, first + 2 * half);
  const centres = [];
  for (let k = first; k <= last; k++)
    centres.push(k === 0 ? current : Number(labelOf(current + k * step)));
  return {
    current,
    centres,
    /** The shifts of the strips to either side, which share one centre with this one. */
    below: first > lowest ? first - half : undefined,
    above: last < highest ? last + half : undefined,
  };
}

export type Strip = ReturnType<typeof stripOf>;
