import { useState } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { hull, reachOf, widened } from '../../live/reach.ts';
import type { Made } from '../../state/volume/made.ts';

interface Followed {
  made: Made;
  reach?: DisplayWindow;
}

/** As with a run of the studio, the reach only grows while the volume is iterated on. */
export function follow(made: Made, last?: Followed): Followed {
  const { volume, iteration, order, revision, state, outcome } = made;
  if (!volume || iteration === undefined || outcome?.status === 'diverged') return { made };
  const going = state === 'running' && last?.made.order === order ? last : undefined;
  if (going?.made.revision === revision) return { made, reach: going.reach };
  return { made, reach: hull(reachOf(volume.values), going?.reach) };
}

export const windowOf = ({ made, reach }: Followed) => widened(made.window, reach ? [reach] : []);

/** The automatic window of a volume: an FDK's, widened to what an iterative method makes. */
export function useVolumeWindow(made: Made): DisplayWindow {
  const [followed, setFollowed] = useState(() => follow(made));
  if (followed.made !== made) setFollowed(follow(made, followed));
  return windowOf(followed);
}
