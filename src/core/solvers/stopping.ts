/** The stopping rule of the Chambolle-Pock iteration. */

/** Squared norms over one iteration. */
export interface IterationSums {
  /** ‖x̃‖² */
  image: number;
  /** ‖x̃ − x‖² */
  imageStep: number;
  /** For each block: of the residual of its fixed-point equation, and of ỹ. */
  blocks: readonly { residual: number; dual: number }[];
}

/** The relative violation of the fixed-point equations of x and of y. */
export interface Residuals {
  primal: number;
  dual: number;
}

/**
 * When nothing regularises, the forces on x vanish at the solution. A move of this share of the
 * image then stands in for them, which keeps the scale above rounding error.
 */
const LEAST_MOVE = 1e-3;

/**
 * How far the last iteration was from a fixed point. This needs no adjoint, so it suits a
 * mismatched run; and each change is divided by its step, so short steps do not pass for converged.
 * A data term's residual is held against its data, and a regulariser's against the image.
 */
export function fixedPointResiduals(
  { image, imageStep, blocks }: IterationSums,
  tau: number,
  modulusG: number,
  dataNorms: readonly (number | undefined)[],
): Residuals {
  const imageNorm = Math.sqrt(image);
  const regularisers = blocks.filter((_, i) => dataNorms[i] === undefined);
  const pull = Math.sqrt(regularisers.reduce((sum, { dual }) => sum + dual, 0));
  const forces = pull + (modulusG + LEAST_MOVE / tau) * imageNorm;
  const relative = (squares: number, size: number) =>
    squares === 0 ? 0 : Math.sqrt(squares) / size;
  return {
    primal: relative(imageStep, tau * forces),
    dual: Math.max(
      ...blocks.map(({ residual }, i) => relative(residual, dataNorms[i] ?? imageNorm)),
    ),
  };
}
