import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import type { Model } from '../core/models/model.ts';
import { REGULARISERS } from '../core/models/regularisers/table.ts';
import type { Backprojector } from '../core/operators/operator.ts';
import type { PhantomName } from '../core/phantoms/phantoms.ts';
import { PROJECTORS } from '../core/projectors/table.ts';
import { METHODS, type Method } from '../reconstruction/methods/table.ts';
import { canBlend, isCorrected, type Side } from '../reconstruction/settings.ts';
import { simulatesCone } from './cone.ts';
import { activeSides, type Experiment, type Source } from './experiment.ts';

const labelsOf = <Name extends string>(table: Record<Name, { label: string }>) =>
  Object.fromEntries(
    Object.entries<{ label: string }>(table).map(([name, { label }]) => [name, label]),
  ) as Record<Name, string>;

export const METHOD_LABELS = labelsOf(METHODS);
export const BACKPROJECTOR_LABELS: Record<Backprojector, string> = {
  exact: 'exact adjoint',
  own: 'your V*',
  ...labelsOf(PROJECTORS),
};

/** In a volume, what was driven by pixels is driven by voxels. */
export function backprojectorLabel(kind: Backprojector, volume: boolean): string {
  return volume && kind === 'pixel' ? 'voxel-driven' : BACKPROJECTOR_LABELS[kind];
}

const isCone = (source?: Source) => source !== undefined && simulatesCone(source);

/** A label at the start of a menu's entry. */
export const capitalised = (label: string) => label.replace(/^./, (first) => first.toUpperCase());

export const PHANTOM_LABELS: Record<PhantomName, string> = {
  'shepp-logan': 'Shepp-Logan',
  resolution: 'Resolution',
  'low-contrast': 'Low contrast',
  slopes: 'Slopes',
};

export const DATA_TERM_LABELS = labelsOf(DATA_TERMS);
export const REGULARISER_LABELS = labelsOf(REGULARISERS);

/** The method `tv` minimises the model's objective, and goes by the name of its regulariser. */
export function methodLabels({ regulariser }: Model, source?: Source): Record<Method, string> {
  return {
    ...METHOD_LABELS,
    tv: REGULARISER_LABELS[regulariser],
    ...(isCone(source) && { fbp: 'FDK' }),
  };
}

/** An experiment's source or a prepared scan, either of which may have the user's matrices. */
type Scanned = { matrices?: object };

/** "your R", "strip projector". */
export function projectorName({ projector }: Model, { matrices }: Scanned): string {
  return matrices ? 'your R' : `${BACKPROJECTOR_LABELS[projector]} projector`;
}

/** "Poisson, TGV", "Least squares, TV, Joseph projector". */
export function modelName(model: Model, scanned: Scanned = {}): string {
  const { dataTerm, regulariser, projector } = model;
  const usual = projector === 'strip' && !scanned.matrices;
  const forward = usual ? '' : `, ${projectorName(model, scanned)}`;
  return `${DATA_TERM_LABELS[dataTerm]}, ${REGULARISER_LABELS[regulariser]}${forward}`;
}

/** "exact adjoint", "line", "line, t = 2.5". */
export function backprojectorName(side: Side, model: Model, source?: Source): string {
  const name = backprojectorLabel(side.backprojector, isCone(source));
  return canBlend(side, model) && side.blend !== 1 ? `${name}, t = ${side.blend}` : name;
}

/** "TV, exact adjoint", "TGV, line", "FBP, hann". */
export function sideName(side: Side, model: Model, source?: Source): string {
  const detail = side.method === 'fbp' ? side.window : backprojectorName(side, model, source);
  return `${methodLabels(model, source)[side.method]}, ${detail}${isCorrected(side, model) ? ', corrected' : ''}`;
}

/** The forward projector and what stands in for its adjoint: "strip / line", "Joseph, matched". */
export function pairName({ source, model, sides, single }: Experiment): string {
  const forward = source.matrices ? 'your R' : BACKPROJECTOR_LABELS[model.projector];
  const side = activeSides({ single })
    .map((i) => sides[i])
    .findLast((one) => canBlend(one, model));
  return side ? `${forward} / ${backprojectorName(side, model, source)}` : `${forward}, matched`;
}
