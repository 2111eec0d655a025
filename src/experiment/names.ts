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

/** "TV, exact adjoint", "FBP, hann". */
export function sideName(side: Side, model: Model): string {
  const detail = side.method === 'fbp' ? side.window : BACKPROJECTOR_LABELS[side.backprojector];
  return `${METHOD_LABELS[side.method]}, ${detail}${isCorrected(side, model) ? ', corrected' : ''}`;
}
