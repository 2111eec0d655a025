/** The buttons on a scan's warnings. */
import type { ScanOptions } from '../scan/options.ts';
import type { Fix } from '../scan/warnings.ts';
import { setExperiment, useExperiment } from './experiment.ts';
import { dataTermFor, withDataTerm } from './model.ts';

/** In another order of the axes, the numbers of slices, rows and columns mean something else. */
export function changesOf({ options }: Fix): ScanOptions {
  const reordered = options.stack ?? options.layout;
  return {
    ...(reordered && {
      slice: undefined,
      rows: undefined,
      columns: undefined,
      centre: undefined,
      centreRow: undefined,
    }),
    ...options,
  };
}

/** To the scan that is open. */
export function applyFix(fix: Fix): void {
  const old = useExperiment.getState();
  if (old.source.kind !== 'measured') return;
  const options = { ...old.source.options, ...changesOf(fix) };
  const fixed = { ...old, source: { ...old.source, options } };
  const suited = dataTermFor(options);
  setExperiment(suited === dataTermFor(old.source.options) ? fixed : withDataTerm(fixed, suited));
}
