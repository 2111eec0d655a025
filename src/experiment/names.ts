import type { Model } from '../core/models/model.ts';
import type { Backprojector } from '../core/operators/operator.ts';
import type { Method } from '../reconstruction/methods/table.ts';
import { isCorrected, type Side } from '../reconstruction/settings.ts';

export const METHOD_LABELS: Record<Method, string> = {
  tv: 'TV',
  fbp: 'FBP',
  sirt: 'SIRT',
  cgls: 'CGLS',
  'ab-gmres': 'AB-GMRES',
  'ba-gmres': 'BA-GMRES',
};

export const BACKPROJECTOR_LABELS: Record<Backprojector, string> = {
  exact: 'exact adjoint',
  strip: 'strip',
  line: 'line',
  joseph: 'Joseph',
  pixel: 'pixel-driven',
};

export const DATA_TERM_LABELS: Record<Model['dataTerm'], string> = {
  'least-squares': 'Least squares',
  weighted: 'Weighted',
  poisson: 'Poisson',
};

export const REGULARISER_LABELS: Record<Model['regulariser'], string> = { tv: 'TV', tgv: 'TGV' };

/** The method `tv` minimises the model's objective, and goes by the name of its regulariser. */
export function methodLabels({ regulariser }: Model): Record<Method, string> {
  return { ...METHOD_LABELS, tv: REGULARISER_LABELS[regulariser] };
}

/** "Poisson, TGV", "Least squares, TV, Joseph projector". */
export function modelName({ dataTerm, regulariser, projector }: Model): string {
  const forward = projector === 'strip' ? '' : `, ${BACKPROJECTOR_LABELS[projector]} projector`;
  return `${DATA_TERM_LABELS[dataTerm]}, ${REGULARISER_LABELS[regulariser]}${forward}`;
}

/** "TV, exact adjoint", "TGV, line", "FBP, hann". */
export function sideName(side: Side, model: Model): string {
  const detail = side.method === 'fbp' ? side.window : BACKPROJECTOR_LABELS[side.backprojector];
  return `${methodLabels(model)[side.method]}, ${detail}${isCorrected(side, model) ? ', corrected' : ''}`;
}
