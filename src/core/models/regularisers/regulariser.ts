import type { Block } from '../../solvers/problem.ts';
import type { Shape } from '../../space.ts';
import type { Weights } from '../weights.ts';

export interface Regulariser {
  label: string;
  /** The arrays of the unknown, with the image, in this many dimensions. */
  channels(dimension: number): number;
  blocks(shape: Shape, weights: Weights): Block[];
  /** A bound on ‖K‖², where K is the operators of all its blocks, one above another. */
  normSquared(dimension: number, weights: Weights): number;
  /** The automatic λ₁, Huber width and τ, as multiples of TV's. */
  automatic: { lambda: number; width: number; tau: number };
}
