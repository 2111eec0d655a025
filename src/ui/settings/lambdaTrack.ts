import type { Track } from '../controls/NumberField.tsx';

/** Five decades, from two below the given one: too much λ is more telling than too little. */
const around = (decade: number): Track => ({
  from: Number(`1e${decade - 2}`),
  to: Number(`1e${decade + 3}`),
});

export const USUAL_TRACK = around(0);

/**
 * λ's scale depends on the data's units and on the model, so its slider follows the value. The
 * track stays while it holds that value, and thus never moves under the hand; an automatic λ must
 * also have a decade of room on either side.
 */
export function trackHolding(lambda: number | undefined, automatic: boolean, last: Track): Track {
  const room = automatic ? 10 : 1;
  if (!lambda || (lambda >= last.from * room && lambda <= last.to / room)) return last;
  return around(Math.round(Math.log10(lambda)));
}
