/** The terms of a model's objective, for hints. */
import type { Model } from '../core/models/model.ts';

export const DATA_TERM_FORMULAS: Record<Model['dataTerm'], string> = {
  'least-squares': '½‖Rx − z‖²',
  weighted: '½ Σ w·(Rx − z)²',
  poisson: 'Σ (Rx − z·log Rx)',
};

const REGULARISER_FORMULAS: Record<Model['regulariser'], string> = {
  tv: 'λ₁·TV(x)',
  tgv: 'λ₁·TGV(x)',
};

export function objectiveFormula({ dataTerm, regulariser }: Model): string {
  return `λ₀·${DATA_TERM_FORMULAS[dataTerm]} + ${REGULARISER_FORMULAS[regulariser]} + λ₂·½‖x‖²`;
}
