/** The paper's CT figure: three values of λ₁, each with the exact and the mismatched adjoint. */
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { DEFAULT_EXPERIMENT } from '../experiment/defaults.ts';
import { PAPER_WEIGHTS } from '../experiment/presets.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import { solve, type Reconstruction } from '../reconstruction/solve.ts';

export const PAPER_LAMBDAS = [0.6, 1.2, 2.4];
export const PAPER_ITERATIONS = 200;

export interface PaperRow {
  lambda: number;
  /** Exact, then mismatched. */
  runs: Reconstruction[];
}

export async function paperRows(
  prepared: PreparedScan<AnyGeometry>,
  onProgress: (fraction: number) => void,
): Promise<PaperRow[]> {
  const { model, sides } = DEFAULT_EXPERIMENT;
  const reconstructor = new Reconstructor();
  const rows: PaperRow[] = PAPER_LAMBDAS.map((lambda) => ({ lambda, runs: [] }));
  let done = 0;
  const count = () => onProgress(++done / (sides.length * rows.length * PAPER_ITERATIONS));
  for (const side of sides) {
    const fixed = { ...side, iterations: PAPER_ITERATIONS, tolerance: 0 };
    for (const { lambda, runs } of rows) {
      runs.push(
        await solve(
          reconstructor,
          prepared,
          { model, weights: { ...PAPER_WEIGHTS, lambda }, side: fixed },
          { onProgress: count },
        ),
      );
    }
  }
  return rows;
}
