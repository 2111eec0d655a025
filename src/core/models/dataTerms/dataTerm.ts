import type { Functional } from '../../functionals/functional.ts';
import type { LinearOperator } from '../../operators/operator.ts';
import type { Measurements } from '../../scan.ts';
import type { Weights } from '../weights.ts';

export interface DataTerm {
  label: string;
  /** It is defined only for x ≥ 0. */
  nonnegative?: boolean;
  /**
   * Makes the data fit for the term, once for a scan. Masked values have been filled in.
   * Whatever scale it takes from the data, it takes from their `typical` part if there is one.
   */
  prepare?(
    data: Measurements,
    context: { viewLength: number; projector: LinearOperator; typical?: Measurements },
  ): PreparedData;
  /** Of prepared data. Its least value is at Rx = z. */
  functional(data: Measurements, dataWeight: number): Functional;
  /** The modulus γ of the conjugate, for the theory, and how a verdict writes λ₂·γ. */
  convexity: { modulus(weights: Weights): number; formula: string };
}

export interface PreparedData {
  data: Measurements;
  /**
   * The w for which λ₀/2·Σ wᵢ(Rx − z)ᵢ² is close to the term. The automatic weights and steps
   * are those of that least-squares problem. Absent: all are 1.
   */
  curvature?: Float32Array;
  warnings: string[];
}
