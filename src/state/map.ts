import { create } from 'zustand';
import type { Experiment } from '../experiment/experiment.ts';
import type { BiasMap, MapCell } from '../study/map.ts';
import type { MapPlan } from '../study/mapPlan.ts';
import { onOtherObject, setExperiment, useExperiment } from './experiment.ts';
import { fileSetFor } from './files.ts';
import { reset } from './studio.ts';
import { sweepWorker } from './sweepWorker.ts';

export interface ShownMap {
  /** What it is a map of. */
  experiment: Experiment;
  plan: MapPlan;
  rows: BiasMap;
}

interface MapState {
  /** The last map stays until the next has its grid, so a plan that is refused loses nothing. */
  shown?: ShownMap;
  /** The plan that was last started. */
  latest?: MapPlan;
  running: boolean;
}

export const useMap = create<MapState>(() => ({ running: false }));

const { run, cancel } = sweepWorker('map', (running) => useMap.setState({ running }));

export const cancelMap = cancel;

onOtherObject(() => {
  cancel();
  useMap.setState({ shown: undefined, latest: undefined });
});

/** The runs start afresh, as the cell's did: one that does not settle depends on where it began. */
export function adoptCell({ experiment }: MapCell): void {
  const before = useExperiment.getState().source;
  // A cell stands for the gap between two runs, so both are shown.
  setExperiment({ ...experiment, single: undefined });
  // A new scan resets them by itself.
  if (useExperiment.getState().source === before) reset();
}

export function startMap(plan: MapPlan): Promise<void> {
  const experiment = useExperiment.getState();
  useMap.setState({ latest: plan });
  return run((worker) =>
    worker.call('map', { experiment, plan, ...fileSetFor(experiment.source) }, (rows) =>
      useMap.setState({ shown: { experiment, plan, rows } }),
    ),
  );
}
