/** What a newly opened scan is solved with, unless the user has chosen otherwise. */
import type { AnyGeometry } from '../core/volume/geometry.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { PRESETS } from '../experiment/presets.ts';
import { DEFAULT_SIDE, measuredProjector, type Side } from '../reconstruction/settings.ts';
import { same, type SideIndex } from './experiment.ts';
import { withProjector } from './pair.ts';

type Beam = AnyGeometry['beam'] | undefined;

/** In a cone it is the voxel-driven backprojector, which most toolboxes pair with their projector. */
const usualMismatch = (beam: Beam) => (beam === 'cone' ? 'pixel' : 'line');

/** Weights and steps chosen for other data are in other units. */
export function freshSide({ method, backprojector, window }: Side): Side {
  return { ...DEFAULT_SIDE, method, backprojector, window };
}

/**
 * The model and the sides for a measured scan with this `beam`. A setting is the user's own if it is
 * not the usual one for the scan that was open, whose beam was `lastBeam`.
 */
export function settingsForScan(
  last: Experiment,
  lastBeam: Beam,
  beam: Beam,
): Pick<Experiment, 'model' | 'sides'> {
  const measured = last.source.kind === 'measured' && !last.source.matrices;
  const usual = measured ? 'auto' : DEFAULT_SIDE.tolerance;
  const preset = !measured && PRESETS.some(({ experiment }) => same(experiment.sides, last.sides));
  function side(index: SideIndex): Side {
    const { tolerance, backprojector } = last.sides[index];
    return {
      ...freshSide(last.sides[index]),
      backprojector:
        backprojector === usualMismatch(lastBeam) ? usualMismatch(beam) : backprojector,
      tolerance: preset || tolerance === usual ? 'auto' : tolerance,
    };
  }
  const fresh: Experiment = { ...last, sides: [side(0), side(1)] };
  const chosen = last.model.projector !== measuredProjector(measured ? lastBeam : undefined);
  const stays = chosen || last.model.projector === measuredProjector(beam);
  const { model, sides } = stays ? fresh : withProjector(fresh, measuredProjector(beam));
  return { model, sides };
}
