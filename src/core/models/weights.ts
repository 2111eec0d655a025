/** The numbers of a model, with every automatic choice made. */
export interface Weights {
  /** λ₀ > 0 */
  dataWeight: number;
  /** λ₁ ≥ 0 */
  lambda: number;
  /** λ₂ ≥ 0 */
  ridge: number;
  /** ε ≥ 0 */
  epsilon: number;
  nonnegative: boolean;
  /** α, for TGV. */
  tgvRatio?: number;
  /** For the weighted data term, whose convexity depends on it. */
  largestRayWeight?: number;
}
