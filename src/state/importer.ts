/** The import screen. */
import { DEFAULT_SIMULATION } from '../experiment/defaults.ts';
import type { Experiment, Source } from '../experiment/experiment.ts';
import { DATA_TERM_LABELS } from '../experiment/names.ts';
import type { ImportPreview } from '../live/importPreview.ts';
import { DEFAULT_WEIGHTS } from '../reconstruction/settings.ts';
import { NEGATIVE_ALLOWED } from '../reconstruction/sign.ts';
import type { ScanOptions } from '../scan/options.ts';
import { scaledBins } from '../study/simulate.ts';
import { goTo } from './address.ts';
import { setExperiment, useExperiment } from './experiment.ts';
import { addFiles, heldFiles, keyOf, referenceTo } from './files.ts';
import { createFileScreen, type FileScreen } from './fileScreen.ts';
import { dataTermFor, withDataTerm, type DataTerm } from './model.ts';
import { inform } from './notices.ts';
import { withUsableSides } from './pair.ts';
import { geometryOf, useResults } from './results.ts';
import { expectScan } from './studio.ts';
import { settingsForScan } from './usualSettings.ts';
import { showWhole, useView } from './view.ts';

interface Import extends FileScreen<ImportPreview> {
  options: ScanOptions;
  /** The scan is the one already open, so its weights and runs stay. */
  reopened: boolean;
}

const screen = createFileScreen<Import>(
  { files: [], options: { wholeField: true }, reopened: false, busy: false },
  (worker, { files, options }, revision) =>
    worker.call('previewImport', { files, revision, options }),
);
const { refresh } = screen;
export const { useScreen: useImport, close: closeImport, prepare: prepareImport } = screen;

/** On the open screen, the files join those there: angles, flats and darks can come later. */
export function importFiles(added: File[]): void {
  const keys = new Set(added.map(keyOf));
  const { files, preview } = useImport.getState();
  const usable = preview?.datasets.length === 0 ? [] : files;
  refresh({ files: [...usable.filter((file) => !keys.has(keyOf(file))), ...added] });
}

export function reopenImport(): void {
  const { source } = useExperiment.getState();
  if (source.kind !== 'measured') return;
  refresh({ files: heldFiles(source.files), options: source.options, reopened: true });
}

export function editImport(changes: ScanOptions): void {
  refresh({ options: { ...useImport.getState().options, ...changes } });
}

export function acceptScan(): void {
  const { files, options: given, reopened, preview } = useImport.getState();
  // The data term and its remedies go by the options, so emission that was inferred is written there.
  const emission = preview?.findings.values?.value === 'emission';
  const options: ScanOptions = emission ? { ...given, values: 'emission' } : given;
  const last = useExperiment.getState();
  const { source: before, model, weights } = last;
  // An experiment that was saved without shared weights keeps its results.
  const sharedWeights =
    reopened && before.kind === 'measured' ? before.sharedWeights : (preview?.slices ?? 1) > 1;
  const source: Source = {
    kind: 'measured',
    files: files.map(referenceTo),
    options,
    ...(sharedWeights && { sharedWeights }),
  };
  const suited = dataTermFor(options);
  const negative = preview?.negative ?? false;
  const shown = useResults.getState().acquisition;
  const slice = preview?.slice;
  expectScan(
    screen.release(),
    slice && { of: 'fbp', picture: slice.picture, window: slice.window },
  );
  if (reopened) {
    // The user's own choice stands while the kind of data does.
    const sameKind = before.kind === 'measured' && dataTermFor(before.options) === suited;
    // Likewise their x ≥ 0, unless it is the new options that make the object negative.
    const wasNegative = shown?.prepared.negative;
    const frees = negative && !wasNegative && weights.nonnegative;
    if (frees) inform('sign', NEGATIVE_ALLOWED);
    const changes = frees ? { source, weights: { ...weights, nonnegative: false } } : { source };
    return accept(files, changes, sameKind ? model.dataTerm : suited);
  }
  if (negative) inform('sign', NEGATIVE_ALLOWED);
  // The slice of a cone is a fan, so only the findings tell the two apart.
  const lastBeam = shown && (shown.measured?.findings.beam.value ?? geometryOf(shown).beam);
  accept(
    files,
    {
      source,
      single: true,
      weights: { ...DEFAULT_WEIGHTS, nonnegative: !negative },
      ...settingsForScan(last, lastBeam, preview?.findings.beam?.value),
    },
    suited,
  );
  useView.setState({ tab: 'histogram' });
}

export function acceptPhantom(file: File): void {
  const { source, model, weights } = useExperiment.getState();
  // A picture has no 3-D form.
  const flat = source.kind === 'simulated' && source.beam !== 'cone';
  const base = flat ? source : DEFAULT_SIMULATION;
  // A picture fills its corners, so the detector must span the diagonal.
  const span = Math.max(base.span, 1.42);
  const bins = scaledBins(base.bins, span / base.span);
  accept(
    [file],
    {
      source: { ...base, phantom: referenceTo(file), sinogram: 'strip', span, bins },
      weights: flat ? weights : DEFAULT_WEIGHTS,
      single: undefined,
    },
    flat ? model.dataTerm : 'least-squares',
  );
}

export function accept(files: File[], changes: Partial<Experiment>, dataTerm: DataTerm): void {
  closeImport();
  addFiles(files);
  const old = useExperiment.getState();
  setExperiment(withDataTerm(withUsableSides({ ...old, ...changes }), dataTerm));
  if (dataTerm !== old.model.dataTerm)
    inform(
      'model',
      `The data term is now “${DATA_TERM_LABELS[dataTerm]}”, to suit this scan. Change it under Model.`,
    );
  useView.setState({ windows: {} });
  showWhole();
  goTo('studio');
}
