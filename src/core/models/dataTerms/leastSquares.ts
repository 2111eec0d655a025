import { leastSquares } from '../../functionals/leastSquares.ts';
import type { DataTerm } from './dataTerm.ts';

/** λ₀/2 ‖Rx − z‖² */
export const leastSquaresTerm: DataTerm = {
  label: 'Least squares',
  functional: ({ sinogram, mask }, dataWeight) => leastSquares(sinogram, dataWeight, { mask }),
  convexity: { modulus: ({ dataWeight }) => 1 / dataWeight, formula: 'λ₂/λ₀' },
};
