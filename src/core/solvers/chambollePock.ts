/**
 * Chambolle and Pock's iteration for min G(x) + Σ Fᵢ(Aᵢx), with any Vᵢ* in the place of Aᵢ's
 * adjoint. c is the mismatch correction, which is zero until it is refreshed:
 *
 *     x̃  = prox_τG(x − τ(Σ Vᵢ*yᵢ + c))
 *     x̄  = x̃ + ω(x̃ − x)
 *     ỹᵢ = prox_ΣᵢFᵢ*(yᵢ + ΣᵢAᵢx̄)
 *     (x, y) ← (x, y) + ρ·((x̃, ỹ) − (x, y))
 *
 * The fixed points depend on V and on no step. With V = A and ω = 1 it converges for ρ < 2 and
 * τ‖Σ AᵢᵀΣᵢAᵢ‖ ≤ 1 (Condat, 2013); theory/steps.ts has the steps that are proved for a mismatch.
 *
 * Source: Lorenz and Schneppe, "Chambolle-Pock's Primal-Dual Method with Mismatched Adjoint".
 */
import { InputError } from '../errors.ts';
import { checkLength } from '../operators/operator.ts';
import { spaceLength } from '../space.ts';
import { addScaled, blend, distance, dot } from '../vector.ts';
import { dualObjective } from './duality.ts';
import { dualStep, type BlockStep, type DualStep } from './dualStep.ts';
import type { Problem } from './problem.ts';
import { fixedPointResiduals, type IterationSums, type Residuals } from './stopping.ts';

export interface ProblemSteps {
  tau: number;
  /** One for each block. */
  blocks: readonly BlockStep[];
  /** 1 unless given. */
  omega?: number;
  /** ρ, in (0, 2); 1 unless given. */
  relaxation?: number;
}

/** What is left out is zero. */
export interface Start {
  x?: ArrayLike<number>;
  y?: readonly ArrayLike<number>[];
}

/** The state of one run. Its arrays are updated in place. */
export class ChambollePock {
  readonly x: Float64Array;
  /** x̃, which unlike a relaxed x always lies in G's domain. */
  readonly xNew: Float64Array;
  readonly y: readonly Float64Array[];
  /** Aᵢx̃ */
  readonly axNew: readonly Float64Array[];
  private problem!: Problem;
  private steps!: Required<ProblemSteps>;
  private dualSteps!: DualStep[];
  /** Aᵢx, kept up by linearity so that the objective costs no further product. */
  private readonly ax: Float64Array[];
  private readonly yNew: Float64Array[];
  private readonly work: Float64Array;
  private readonly slack: (Float64Array | undefined)[] = [];
  private correction?: Float64Array;

  constructor(problem: Problem, steps: ProblemSteps, start: Start = {}) {
    const n = spaceLength(problem.space);
    this.x = filled('The first x', n, start.x);
    this.y = problem.blocks.map(({ operator }, i) =>
      filled('The first y', operator.rows, start.y?.[i]),
    );
    [this.xNew, this.work] = [this.x.slice(), new Float64Array(n)];
    this.yNew = this.y.map((y) => y.slice());
    this.ax = this.y.map((y) => new Float64Array(y.length));
    this.configure(problem, steps);
    if (start.x) problem.blocks.forEach(({ operator }, i) => operator.forward(this.x, this.ax[i]));
    this.axNew = this.ax.map((ax) => ax.slice());
  }

  /** Goes on from the present state with other functionals or steps. The operators must stay. */
  configure(problem: Problem, steps: ProblemSteps): void {
    if (steps.blocks.length !== problem.blocks.length) {
      throw new InputError(
        `There are steps for ${steps.blocks.length} blocks, but the problem has ${problem.blocks.length}.`,
      );
    }
    const { omega = 1, relaxation = 1 } = steps;
    this.problem = problem;
    this.steps = { ...steps, omega, relaxation };
    this.dualSteps = problem.blocks.map((block, i) => {
      if (block.operator.columns !== this.x.length) {
        throw new InputError(
          `Block ${i} takes ${block.operator.columns} values, but the space has ${this.x.length}.`,
        );
      }
      const u = () => (this.slack[i] ??= this.ax[i].slice());
      return dualStep(block, { ...steps.blocks[i], omega, relaxation, u });
    });
  }

  step(): IterationSums {
    const { x, xNew, work, problem } = this;
    const { tau, omega, relaxation: rho } = this.steps;

    xNew.set(x);
    if (this.correction) addScaled(xNew, -tau, this.correction);
    problem.blocks.forEach(({ operator, backprojector }, i) => {
      if (backprojector) backprojector(this.y[i], work);
      else operator.adjoint(this.y[i], work);
      addScaled(xNew, -tau, work);
    });
    problem.g.prox(xNew, tau);
    const imageStep = distance(xNew, x) ** 2;

    work.set(x);
    const xBar = blend(work, -omega, 1 + omega, xNew);
    const blocks = problem.blocks.map(({ operator }, i) => {
      const [y, yNew, ax, axNew] = [this.y[i], this.yNew[i], this.ax[i], this.axNew[i]];
      operator.forward(xBar, yNew);
      axNew.set(yNew);
      blend(axNew, 1 / (1 + omega), omega / (1 + omega), ax);
      const residual = this.dualSteps[i](y, yNew);
      blend(y, 1 - rho, rho, yNew);
      blend(ax, 1 - rho, rho, axNew);
      return { residual, dual: dot(yNew, yNew) };
    });
    blend(x, 1 - rho, rho, xNew);
    return { image: dot(xNew, xNew), imageStep, blocks };
  }

  /** c ← Σ (Aᵢᵀ − Vᵢ*)yᵢ. If a run that keeps doing this settles, it is at the true minimiser. */
  refreshCorrection(): void {
    const { work } = this;
    const correction = (this.correction ??= work.slice()).fill(0);
    this.problem.blocks.forEach(({ operator, backprojector }, i) => {
      if (!backprojector) return;
      operator.adjoint(this.y[i], work);
      addScaled(correction, 1, work);
      backprojector(this.y[i], work);
      addScaled(correction, -1, work);
    });
  }

  /** Fᵢ(Aᵢx̃) for each block. */
  blockValues(): number[] {
    return this.problem.blocks.map(({ functional }, i) => functional.value(this.axNew[i]));
  }

  objective(): number {
    return this.blockValues().reduce((sum, value) => sum + value, this.problem.g.value(this.xNew));
  }

  /** It certifies x̃ whatever the backprojectors are: ‖x̃ − x*‖² ≤ 2·gap/γ_G. */
  gap(): number {
    return this.objective() - dualObjective(this.problem, this.y);
  }

  /** The stopping rule's measure, from what `step` returned. */
  residuals(sums: IterationSums): Residuals {
    const dataNorms = this.problem.blocks.map(({ functional }) => functional.dataNorm);
    return fixedPointResiduals(sums, this.steps.tau, this.problem.g.modulus, dataNorms);
  }
}

function filled(what: string, length: number, values?: ArrayLike<number>): Float64Array {
  if (!values) return new Float64Array(length);
  checkLength(what, values, length);
  return Float64Array.from(values);
}
