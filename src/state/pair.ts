/** Changes of the forward projector and of the backprojectors beside it. */
import type { ForwardProjector } from '../core/operators/operator.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { BACKPROJECTOR_LABELS } from '../experiment/names.ts';
import type { Side } from '../reconstruction/settings.ts';
import { setExperiment, SIDE_NAMES, SIDES, useExperiment } from './experiment.ts';
import { inform } from './notices.ts';

/**
 * Exact sides stay exact and mismatched ones mismatched: a side that backprojected with the new
 * forward projector takes the old one.
 */
export function withProjector(experiment: Experiment, projector: ForwardProjector): Experiment {
  const { model, sides } = experiment;
  function follow(side: Side): Side {
    if (side.backprojector === model.projector) return { ...side, backprojector: 'exact' };
    return side.backprojector === projector ? { ...side, backprojector: model.projector } : side;
  }
  return {
    ...experiment,
    model: { ...model, projector },
    sides: [follow(sides[0]), follow(sides[1])],
  };
}

export function setProjector(projector: ForwardProjector): void {
  const old = useExperiment.getState();
  setExperiment(withProjector(old, projector));
  const traded = SIDES.filter((i) => old.sides[i].backprojector === projector);
  if (traded.length === 0) return;
  const [now, before] = [projector, old.model.projector].map((kind) => BACKPROJECTOR_LABELS[kind]);
  const runs = traded.length > 1 ? 'both runs' : `the ${SIDE_NAMES[traded[0]].toLowerCase()} run`;
  inform(
    'pair',
    `The ${now} backprojector is now the exact adjoint. To keep a mismatch, the ${before} takes its place in ${runs}.`,
  );
}

/** Without the user's matrices, a side that used their V* gets the paper's mismatch. */
export function withUsableSides(experiment: Experiment): Experiment {
  const { source, sides } = experiment;
  const usable = (side: Side): Side =>
    side.backprojector === 'own' && !source.matrices ? { ...side, backprojector: 'line' } : side;
  return { ...experiment, sides: [usable(sides[0]), usable(sides[1])] };
}

/** Makes the other matrix R. Which way round a square one lies is then found anew. */
export function swapMatrices(): void {
  const old = useExperiment.getState();
  if (!old.source.matrices) return;
  const { forward, back, geometry } = old.source.matrices;
  setExperiment({
    ...old,
    source: { ...old.source, matrices: { forward: back, back: forward, geometry } },
  });
}

/** A measured scan keeps its geometry, from the same file. A simulation goes back to its own. */
export function leaveMatrices(): void {
  const old = useExperiment.getState();
  const { matrices, ...source } = old.source;
  if (!matrices) return;
  const plain =
    source.kind === 'measured'
      ? { ...source, files: [...source.files, matrices.geometry] }
      : source;
  setExperiment(withUsableSides({ ...old, source: plain }));
}
