import { create } from 'zustand';
import type { Experiment } from '../experiment/experiment.ts';
import type { SweepPoint } from '../study/sweep.ts';
import { sweepValues, type SweepPlan } from '../study/sweepPlan.ts';
import { useExperiment } from './experiment.ts';
import { fileSetFor } from './files.ts';
import { complain, dismiss } from './notices.ts';
import { jobWorker } from './workers/spawn.ts';

interface Sweep {
  /** What the points are a sweep of. */
  of?: { experiment: Experiment; plan: SweepPlan; total: number };
  points: SweepPoint[];
  running: boolean;
}

export const useSweep = create<Sweep>(() => ({ points: [], running: false }));

const worker = jobWorker();

export const cancelSweep = () => worker.stop();

export async function startSweep(plan: SweepPlan): Promise<void> {
  const experiment = useExperiment.getState();
  dismiss('sweep');
  try {
    useSweep.setState({
      of: { experiment, plan, total: sweepValues(plan).length },
      points: [],
      running: true,
    });
    await worker.call('sweep', { experiment, plan, ...fileSetFor(experiment.source) }, (point) =>
      useSweep.setState(({ points }) => ({ points: [...points, point] })),
    );
  } catch (error) {
    complain('sweep', error);
  }
  worker.stop();
  useSweep.setState({ running: false });
}
