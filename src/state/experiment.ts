import { create } from 'zustand';
import {
  filesOf,
  parseExperiment,
  type Experiment,
  type Simulation,
} from '../experiment/experiment.ts';
import { PRESETS } from '../experiment/presets.ts';
import type { Side } from '../reconstruction/settings.ts';
import type { ScanOptions } from '../scan/options.ts';
import { complain, dismiss } from './notices.ts';

export type SideIndex = 0 | 1;
export const SIDES = [0, 1] as const;
export const SIDE_NAMES = ['Left', 'Right'] as const;

/** Always valid. Parts that an edit leaves alone keep their identity. */
export const useExperiment = create<Experiment>(() => PRESETS[0].experiment);

export const same = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Refuses an invalid experiment with a notice, and keeps the old one. */
export function setExperiment(next: Experiment): void {
  const old = useExperiment.getState();
  const keep = <T>(before: T, after: T) => (same(before, after) ? before : after);
  try {
    const { version, source, model, weights, sides, single } = parseExperiment(next);
    dismiss('settings');
    useExperiment.setState({
      version,
      source: keep(old.source, source),
      model: keep(old.model, model),
      weights: keep(old.weights, weights),
      sides: [keep(old.sides[0], sides[0]), keep(old.sides[1], sides[1])],
      single,
    });
  } catch (error) {
    complain('settings', error);
  }
}

/** Calls back when the experiment turns to another phantom or to other files. */
export function onOtherObject(listener: () => void): void {
  const objectOf = ({ source }: Experiment) => [
    filesOf(source),
    'phantom' in source && source.phantom,
  ];
  useExperiment.subscribe((now, before) => {
    if (now.source !== before.source && !same(objectOf(now), objectOf(before))) listener();
  });
}

/** Compares the two sides, or shows the first alone. */
export function setComparing(comparing: boolean): void {
  setExperiment({ ...useExperiment.getState(), single: comparing ? undefined : true });
}

export function editSimulation(changes: Partial<Simulation>): void {
  const old = useExperiment.getState();
  if (old.source.kind === 'simulated')
    setExperiment({ ...old, source: { ...old.source, ...changes } });
}

export function editScanOptions(changes: ScanOptions): void {
  const old = useExperiment.getState();
  if (old.source.kind !== 'measured') return;
  // An experiment that was saved without them keeps its weights until the user moves on.
  const shared = 'slice' in changes && { sharedWeights: true };
  setExperiment({
    ...old,
    source: { ...old.source, ...shared, options: { ...old.source.options, ...changes } },
  });
}

export function editWeights(changes: Partial<Experiment['weights']>): void {
  const old = useExperiment.getState();
  setExperiment({ ...old, weights: { ...old.weights, ...changes } });
}

export function editSide(index: SideIndex, changes: Partial<Side>): void {
  const old = useExperiment.getState();
  const sides: Experiment['sides'] = [...old.sides];
  sides[index] = { ...sides[index], ...changes };
  setExperiment({ ...old, sides });
}
