import { create } from 'zustand';
import type { Experiment } from '../experiment/experiment.ts';
import type { SweepPoint } from '../study/sweep.ts';
import { sweepCases, type SweepPlan } from '../study/sweepPlan.ts';
import { onOtherObject, useExperiment } from './experiment.ts';
import { fileSetFor } from './files.ts';
import { sweepWorker } from './sweepWorker.ts';

interface Sweep {
  /** What the points are a sweep of. */
  of?: { experiment: Experiment; plan: SweepPlan; total: number };
  points: SweepPoint[];
  running: boolean;
}

export const useSweep = create<Sweep>(() => ({ points: [], running: false }));

const { run, cancel } = sweepWorker('sweep', (running) => useSweep.setState({ running }));

export const cancelSweep = cancel;

onOtherObject(() => {
  cancel();
  useSweep.setState({ of: undefined, points: [] });
});

export function startSweep(plan: SweepPlan): Promise<void> {
  const experiment = useExperiment.getState();
  return run((worker) => {
    const total = sweepCases(experiment, plan).length;
    useSweep.setState({ of: { experiment, plan, total }, points: [] });
    return worker.call('sweep', { experiment, plan, ...fileSetFor(experiment.source) }, (point) =>
      useSweep.setState(({ points }) => ({ points: [...points, point] })),
    );
  });
}
