/** What a simulated cone beam may be. */
import { quote } from '../core/errors.ts';
import { VOLUME_PHANTOMS } from '../core/phantoms/phantoms.ts';
import type { Simulation, Source } from './experiment.ts';

/** The page holds a simulated scan several times over: for itself, each side and the verdict. */
export const CONE_LIMITS = { size: 128, values: 2 ** 24 };

/** Whether the runs give volumes. The user's matrices bring their own geometry, which is flat. */
export const simulatesCone = (source: Source) =>
  source.kind === 'simulated' && source.beam === 'cone' && !source.matrices;

export const hasVolume = (phantom: Simulation['phantom']) =>
  VOLUME_PHANTOMS.some((name) => name === phantom);

/** Why these settings will not do for a cone. */
export function coneFault({ phantom, size, views, bins }: Simulation): string | undefined {
  if (!hasVolume(phantom)) {
    const name = quote(typeof phantom === 'string' ? phantom : phantom.name);
    return `“source.phantom” must be ${VOLUME_PHANTOMS.join(' or ')} in a cone beam, since ${name} has no 3-D form.`;
  }
  if (size > CONE_LIMITS.size)
    return `“source.size” must be at most ${CONE_LIMITS.size} in a cone beam, but is ${size}.`;
  if (views * bins ** 2 > CONE_LIMITS.values)
    return `${views} views of ${bins} × ${bins} bins are over a simulated cone’s limit of ${CONE_LIMITS.values} values. Take fewer views or bins.`;
  return undefined;
}
