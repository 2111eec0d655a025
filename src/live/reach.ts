/**
 * A measured scan's automatic window begins as its FBP's. Where views are missing an FBP is too
 * dark, so the window widens to the **reach** of the reconstructions: the span of nearly all their
 * values. It never narrows, which would stretch the noise of an empty slice.
 */
import { automaticWindow, type DisplayWindow } from '../core/picture.ts';
import { roundAbove } from '../core/roundNumbers.ts';
import type { Status } from '../reconstruction/run.ts';

/** The share of the values that may lie beyond each end. */
const STRAYS = 0.002;
/** A window stays as it is for a reach that passes it by less than this share of its width. */
const SLACK = 0.1;
/** An end moves only to these times a power of ten, and so seldom. */
const RUNGS = [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8];
/** How many times as far a reconstruction may take an end as the other one does, and as the FBP. */
const MOST = { overOther: 2, overFbp: 10 };
/** A run whose residual is this many times its least may be blowing up. */
const RISEN = 2;

export const reachOf = (values: Float32Array) => automaticWindow(values, STRAYS);

export const hull = (a: DisplayWindow, b = a): DisplayWindow => [
  Math.min(a[0], b[0]),
  Math.max(a[1], b[1]),
];

/** Follows one run. Its reach only grows while it iterates, and is then that of its last image. */
export function createReach() {
  let reach: DisplayWindow | undefined;
  let least = Infinity;
  return (image: Float32Array, status: Status, residual = Infinity) => {
    least = Math.min(least, residual);
    if (status === 'diverged') reach = undefined;
    else if (status === 'converged' || residual <= RISEN * least)
      reach = hull(reachOf(image), status === 'running' ? reach : undefined);
    return reach;
  };
}

/** An end at zero stays there, so that air stays black. */
export function widened(window: DisplayWindow, reaches: readonly DisplayWindow[]): DisplayWindow {
  const slack = SLACK * (window[1] - window[0]);
  function end(index: 0 | 1, sign: number): number {
    const own = sign * window[index];
    if (own <= 0 || reaches.length === 0) return window[index];
    const sizes = reaches.map((reach) => Math.max(own, sign * reach[index]));
    const size = Math.min(
      Math.max(...sizes),
      MOST.overOther * Math.min(...sizes),
      MOST.overFbp * own,
    );
    return size > own + slack ? sign * roundAbove(size, RUNGS) : window[index];
  }
  return [end(0, -1), end(1, 1)];
}
