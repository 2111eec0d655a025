import { huber } from '../../functionals/huber.ts';
import { DIFFERENCE_NORM_SQUARED } from '../../operators/differences.ts';
import { gradientOf } from '../../operators/gradient.ts';
import { pixelCount } from '../../space.ts';
import type { Regulariser } from './regulariser.ts';

/** Total variation with Huber's rounding: Σ H(|∇x|). */
export const tv: Regulariser = {
  label: 'TV',
  channels: () => 1,
  blocks: (shape, { lambda, epsilon }) => [
    { operator: gradientOf(shape), functional: huber(lambda, epsilon, pixelCount(shape)) },
  ],
  normSquared: (dimension) => dimension * DIFFERENCE_NORM_SQUARED,
  automatic: { lambda: 1, width: 1, tau: 1 },
};
