/** The computations of the page that reproduces the paper. */
import { create } from 'zustand';
import type { QuadraticResult } from '../core/theory/quadraticExperiment.ts';
import type { Acquisition } from '../live/acquisition.ts';
import type { PaperRow } from '../study/paperFigure.ts';
import { complain } from './notices.ts';
import { latestOnly } from './scheduler/latest.ts';
import { jobWorker } from './workers/spawn.ts';

interface Paper {
  /** ‖E‖ */
  mismatch: number;
  quadratic?: QuadraticResult & { mismatch: number };
  /** From 0 to 1 while the CT figure is being computed. */
  progress?: number;
  figure?: { acquisition: Acquisition; rows: PaperRow[] };
}

export const usePaper = create<Paper>(() => ({ mismatch: 0.1 }));

const [quadraticWorker, figureWorker] = [jobWorker(), jobWorker()];
const enqueue = latestOnly(() => quadraticWorker.stop());

export function setMismatch(mismatch = usePaper.getState().mismatch): void {
  usePaper.setState({ mismatch });
  enqueue(() =>
    quadraticWorker.call('quadratic', { mismatch }).then(
      (result) => usePaper.setState({ quadratic: { ...result, mismatch } }),
      (error) => complain('paper', error),
    ),
  );
}

export const leaveQuadratic = () => quadraticWorker.stop();
export const cancelFigure = () => figureWorker.stop();

export async function computeFigure(): Promise<void> {
  usePaper.setState({ progress: 0 });
  try {
    const onProgress = (fraction: number) =>
      usePaper.setState({ progress: Math.floor(100 * fraction) / 100 });
    usePaper.setState({ figure: await figureWorker.call('paperFigure', undefined, onProgress) });
  } catch (error) {
    complain('paper', error);
  }
  figureWorker.stop();
  usePaper.setState({ progress: undefined });
}
