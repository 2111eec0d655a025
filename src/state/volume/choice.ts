/** Which volume the user wants of the open scan: its region, and whose method. */
import { create } from 'zustand';
import type { Experiment, Measurement, Source } from '../../experiment/experiment.ts';
import type { Browser, Order } from '../../live/volume/order.ts';
import { WHOLE_REGION, type Region } from '../../live/volume/region.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import { same, useExperiment } from '../experiment.ts';
import { usePreferences } from '../preferences.ts';
import { isCurrent, useResults } from '../results.ts';

export interface Choice {
  region: Region;
  /** The settings of a side of the comparison, or plain FBP, which in a cone is FDK. */
  maker: 'left' | 'right' | 'fbp';
}

export const useChoice = create<Choice>(() => ({ region: WHOLE_REGION, maker: 'left' }));

/** Assumed where the browser does not tell. */
const USUAL_GIGABYTES = 4;
/** The rest is left to the browser and the system. */
const MEMORY_SHARE = 0.75;

export function browser(): Browser {
  const { deviceMemory = USUAL_GIGABYTES } = navigator as { deviceMemory?: number };
  const { threads } = usePreferences.getState();
  const wanted = threads === 'auto' ? navigator.hardwareConcurrency : threads;
  return {
    threads: crossOriginIsolated ? wanted : 1,
    memory: MEMORY_SHARE * deviceMemory * 2 ** 30,
    writesFiles: 'showSaveFilePicker' in globalThis,
  };
}

/** The user's own matrices are of one slice. */
export const measurementIn = (source: Source): Measurement | undefined =>
  source.kind === 'measured' && !source.matrices ? source : undefined;

/** Calls back when the experiment turns to other files, or to none. */
export function onOtherScan(listener: () => void): void {
  useExperiment.subscribe((now, before) => {
    if (!same(measurementIn(now.source)?.files, measurementIn(before.source)?.files)) listener();
  });
}

onOtherScan(() => useChoice.setState({ region: WHOLE_REGION }));

useExperiment.subscribe(({ single }, before) => {
  if (single && !before.single && useChoice.getState().maker === 'right')
    useChoice.setState({ maker: 'left' });
});

export const sideOf = ({ maker }: Choice) => (maker === 'right' ? 1 : 0);

function settingsOf({ model, weights, sides }: Experiment, choice: Choice): ReconstructSettings {
  if (choice.maker === 'fbp') return { method: 'fbp' };
  const side = sides[sideOf(choice)];
  const { method, window } = side;
  return METHODS[method].direct ? { method, window } : { ...model, ...weights, ...side };
}

/** The slice that the comparison tunes on is no part of it. */
export function orderOf(experiment: Experiment, choice: Choice): Order | undefined {
  const measurement = measurementIn(experiment.source);
  if (!measurement) return undefined;
  const { slice: _, ...options } = measurement.options;
  return { options, region: choice.region, settings: settingsOf(experiment, choice) };
}

export const currentOrder = () => orderOf(useExperiment.getState(), useChoice.getState());

/** A λ that was cross-validated on the slice is carried as that number. */
export function tunedSettings({ settings }: Order): ReconstructSettings {
  const side = sideOf(useChoice.getState());
  const run = useResults.getState().runs[side];
  const known = settings.lambda === 'cv' && isCurrent(run, side, useExperiment.getState());
  return known ? { ...settings, lambda: run?.weights.lambda } : settings;
}
