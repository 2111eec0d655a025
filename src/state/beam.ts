/** A change of a simulation's beam, and of whatever the new beam cannot take. */
import { VOLUME_PHANTOMS } from '../core/phantoms/phantoms.ts';
import { coneFault, CONE_LIMITS, hasVolume } from '../experiment/cone.ts';
import type { Simulation } from '../experiment/experiment.ts';
import { scaledBins } from '../study/simulate.ts';
import { editSimulation } from './experiment.ts';
import { inform } from './notices.ts';

const COMPLETE_RANGE = { parallel: 180, fan: 360, cone: 360 };
/** A volume of this side still answers a slider at once. */
const LIVELY_SIZE = 64;
const FITTED = ['phantom', 'size', 'bins', 'views'] as const;

export function withBeam(old: Simulation, beam: Simulation['beam']): Simulation {
  const rangeDeg = old.rangeDeg === COMPLETE_RANGE[old.beam] ? COMPLETE_RANGE[beam] : old.rangeDeg;
  const next = { ...old, beam, rangeDeg };
  if (beam !== 'cone') return next;
  if (!hasVolume(next.phantom)) next.phantom = VOLUME_PHANTOMS[0];
  if (!coneFault(next)) return next;
  const size = Math.min(next.size, LIVELY_SIZE);
  const bins = Math.min(scaledBins(next.bins, size / next.size), 4 * size);
  const views = Math.min(next.views, Math.floor(CONE_LIMITS.values / bins ** 2));
  return { ...next, size, bins, views };
}

export function setBeam(old: Simulation, beam: Simulation['beam']): void {
  const next = withBeam(old, beam);
  editSimulation(next);
  if (FITTED.every((field) => next[field] === old[field])) return;
  inform(
    'beam',
    `A cone scans a volume, so this is now the 3-D Shepp-Logan in ${next.size}³ voxels, with ${next.views} views of ${next.bins} × ${next.bins} bins.`,
  );
}
