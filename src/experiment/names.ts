import type { Backprojector } from '../core/operators/operator.ts';
import type { Method, Side } from './experiment.ts';

export const METHOD_NAMES: Record<Method, string> = {
  tv: 'TV',
  fbp: 'FBP',
  sirt: 'SIRT',
  cgls: 'CGLS',
  'ab-gmres': 'AB-GMRES',
  'ba-gmres': 'BA-GMRES',
};

export const BACKPROJECTOR_NAMES: Record<Backprojector, string> = {
  exact: 'exact adjoint',
  line: 'line',
  joseph: 'Joseph',
  pixel: 'pixel-driven',
};

export function isMismatched({ method, backprojector }: Side): boolean {
  return method !== 'fbp' && backprojector !== 'exact';
}

export function isCorrected(side: Side): boolean {
  return side.method === 'tv' && isMismatched(side) && side.correctEvery > 0;
}

/** "TV, exact adjoint", "FBP, hann". */
export function sideName(side: Side): string {
  const detail = side.method === 'fbp' ? side.window : BACKPROJECTOR_NAMES[side.backprojector];
  return `${METHOD_NAMES[side.method]}, ${detail}${isCorrected(side) ? ', corrected' : ''}`;
}
