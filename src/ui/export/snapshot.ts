/** What an export is made of, all taken at one moment. */
import { placeInVolume } from '../../core/volume/cut.ts';
import { isVolume } from '../../core/volume/geometry.ts';
import type { Experiment, Source } from '../../experiment/experiment.ts';
import { PHANTOM_LABELS } from '../../experiment/names.ts';
import { scanName } from '../../experiment/scanName.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { complain } from '../../state/notices.ts';
import { geometryOf, shownExperiment, useResults, type Results } from '../../state/results.ts';
import { useView, type View } from '../../state/view.ts';

export interface Snapshot {
  acquisition: Acquisition;
  runs: Results['runs'];
  /** The one that made them. */
  experiment: Experiment;
  view: View;
}

export function snapshotOf(results: Results, view: View): Snapshot | undefined {
  const { acquisition, runs } = results;
  return acquisition && { acquisition, runs, experiment: shownExperiment(results), view };
}

export const whyNoSnapshot = ({ acquisitionFailed }: Results) =>
  `There is nothing to export ${acquisitionFailed ? 'until the scan can be read' : 'yet: the scan is still being prepared'}.`;

/** Saves something of the results as they are now. Whatever stands in the way becomes a notice. */
export function withSnapshot(save: (snapshot: Snapshot) => unknown): void {
  const snapshot = snapshotOf(useResults.getState(), useView.getState());
  try {
    if (!snapshot) throw new Error(whyNoSnapshot(useResults.getState()));
    save(snapshot);
  } catch (error) {
    complain('export', error);
  }
}

export function sourceName(source: Source): string {
  if (source.kind === 'measured') return scanName(source.files);
  const { phantom } = source;
  return typeof phantom === 'object' ? scanName([phantom]) : PHANTOM_LABELS[phantom];
}

/** "slice 12", "coronal slice 3", or nothing where the scan has only one. */
export function sliceName({ acquisition, view: { cut } }: Snapshot): string | undefined {
  const { measured } = acquisition;
  const geometry = geometryOf(acquisition);
  if (isVolume(geometry)) return `${cut.plane} slice ${placeInVolume(geometry, cut).index}`;
  return measured && measured.slices > 1 ? `slice ${measured.findings.slice.value}` : undefined;
}

/** Leaves room for the rest within a file system's limit on a name. */
const LONGEST_NAME = 48;

/** A file's title, after the name of its scan. */
export function titleFor(source: Source, ...words: (string | undefined)[]): string {
  return [[...sourceName(source)].slice(0, LONGEST_NAME).join(''), ...words].join(' ');
}
