/** The paper's CT figure: three values of λ₁, each with the exact and the mismatched adjoint. */
import { DEFAULT_EXPERIMENT } from './defaults.ts';
import { PAPER_WEIGHTS } from './presets.ts';
import { Runner } from './run/runner.ts';
import { solve, type Reconstruction } from './solve.ts';
import type { Subject } from './subject.ts';

export const PAPER_LAMBDAS = [0.6, 1.2, 2.4];
export const PAPER_ITERATIONS = 200;

export interface PaperRow {
  lambda: number;
  /** Exact, then mismatched. */
  runs: Reconstruction[];
}

export async function paperRows(
  subject: Subject,
  onProgress: (fraction: number) => void,
): Promise<PaperRow[]> {
  const { sides } = DEFAULT_EXPERIMENT;
  const runner = new Runner();
  const rows: PaperRow[] = PAPER_LAMBDAS.map((lambda) => ({ lambda, runs: [] }));
  let done = 0;
  const count = () => onProgress(++done / (sides.length * rows.length * PAPER_ITERATIONS));
  for (const side of sides) {
    const fixed = { ...side, iterations: PAPER_ITERATIONS, tolerance: 0 };
    for (const { lambda, runs } of rows) {
      runs.push(
        await solve(runner, subject, { ...PAPER_WEIGHTS, lambda }, fixed, { onProgress: count }),
      );
    }
  }
  return rows;
}
