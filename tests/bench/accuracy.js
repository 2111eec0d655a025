import * as ct from '../../dist/node/index.js';
import { projectorCases } from '../support/shared.js';
import { simulate, table } from './common.js';

export default async function accuracy() {
  const rows = [];
  for (const percent of [2, 5, 15]) {
    const { weights, last } = await ct.reconstruct(simulate(400, 40, { percent }));
    rows.push({ 'noise, %': percent, 'λ₁': weights.lambda, error: last.error });
  }
  table('Automatic weights from the sinogram alone: 400², 40 views, x ≥ 0', rows);

  table(
    'Largest relative difference to ASTRA, over both directions and all reference cases',
    ['parallel', 'fan'].map((beam) => ({
      beam,
      ...Object.fromEntries(['strip', 'line', 'joseph'].map((kind) => [kind, worst(beam, kind)])),
    })),
  );
}

function worst(beam, kind) {
  const cases = projectorCases(kind).filter(({ geometry }) => geometry.beam === beam);
  const differences = cases.flatMap(({ geometry, array }) => {
    const operator = ct.createProjector(geometry, kind);
    return [
      ct.relativeError(ct.applyForward(operator, array('image')), array(`${kind}-forward`)),
      ct.relativeError(ct.applyAdjoint(operator, array('sinogram')), array(`${kind}-adjoint`)),
    ];
  });
  return differences.length > 0 ? Math.max(...differences).toExponential(1) : 'no reference';
}
