/** The screen that gathers two matrices, a geometry and perhaps a sinogram. */
import { DEFAULT_MODEL } from '../core/models/model.ts';
import { DEFAULT_SIMULATION } from '../experiment/defaults.ts';
import { filesOf, type MatrixFiles, type Source } from '../experiment/experiment.ts';
import { pathOf, referenceTo } from '../experiment/fileReferences.ts';
import type { MatrixChoice, MatrixFile, MatrixPreview } from '../live/matrixPreview.ts';
import { DEFAULT_WEIGHTS } from '../reconstruction/settings.ts';
import { same, useExperiment } from './experiment.ts';
import { heldFiles, keyOf } from './files.ts';
import { createFileScreen, type FileScreen } from './fileScreen.ts';
import { accept, importFiles } from './importer.ts';
import { freshSide } from './usualSettings.ts';

interface MatrixImport extends FileScreen<MatrixPreview> {
  choice: MatrixChoice;
}

const screen = createFileScreen<MatrixImport>(
  { files: [], choice: {}, busy: false },
  (worker, { files, choice }, revision) =>
    worker.call('previewMatrices', { files, revision, choice }),
);
const { refresh } = screen;
export const { useScreen: useMatrixImport, close: closeMatrices } = screen;

/** The files join those on the screen, and replace any of the same name. */
export function addMatrixFiles(added: File[]): void {
  const names = new Set(added.map(({ name }) => name));
  const kept = useMatrixImport.getState().files.filter(({ name }) => !names.has(name));
  refresh({ files: [...kept, ...added] });
}

export function removeMatrixFile(file: Pick<File, 'name' | 'size'>): void {
  const files = useMatrixImport.getState().files.filter((one) => keyOf(one) !== keyOf(file));
  refresh({ files, choice: { forward: useMatrixImport.getState().choice.forward } });
}

export function chooseMatrices(choice: MatrixChoice): void {
  refresh({ choice });
}

/** Opens the screen on the files that are in use. */
export function reopenMatrices(): void {
  const { source } = useExperiment.getState();
  if (!source.matrices) return;
  const { forward, back, geometry, transposed } = source.matrices;
  const data = source.kind === 'measured' ? source.files : [];
  refresh({
    files: heldFiles([forward, back, geometry, ...data]),
    choice: { forward: { name: pathOf(forward), size: forward.size }, transposed },
  });
}

const withRoles = ({ preview }: MatrixImport, ...roles: MatrixFile['role'][]) =>
  preview?.files.filter(({ role }) => roles.includes(role)).map(({ file }) => file) ?? [];

/** Hands the scan to the import screen. Newly added data are taken for a scan of their own. */
export function importWithoutMatrices(): void {
  const state = useMatrixImport.getState();
  const inUse = new Set(filesOf(useExperiment.getState().source).map(keyOf));
  const isNew = withRoles(state, 'data').some((file) => !inUse.has(keyOf(file)));
  const keys = withRoles(state, 'data', 'geometry')
    .map(keyOf)
    .filter((key) => !isNew || !inUse.has(key));
  closeMatrices();
  importFiles(state.files.filter((file) => keys.includes(keyOf(file))));
}

export function acceptMatrices(chosen: MatrixFiles): void {
  const state = useMatrixImport.getState();
  const [forward, back, geometry] = [chosen.forward, chosen.back, chosen.geometry].map(referenceTo);
  const matrices = { ...chosen, forward, back, geometry };
  const data = withRoles(state, 'data').map(referenceTo);
  const { source: before, model, sides } = useExperiment.getState();
  closeMatrices();
  const sameData = same(before.kind === 'measured' ? before.files : [], data);
  if (sameData && same(before.matrices?.geometry, matrices.geometry))
    return accept(state.files, { source: { ...before, matrices } }, model.dataTerm);

  // Noise as a share of the norm suits a matrix in any unit.
  const source: Source =
    data.length > 0
      ? { kind: 'measured', files: data, options: {}, matrices }
      : { ...DEFAULT_SIMULATION, noise: 'relative', percent: 1, matrices };
  accept(
    state.files,
    {
      source,
      single: undefined,
      model: { ...model, projector: DEFAULT_MODEL.projector },
      weights: { ...DEFAULT_WEIGHTS, nonnegative: true },
      sides: [
        { ...freshSide(sides[0]), backprojector: 'exact' },
        { ...freshSide(sides[1]), backprojector: 'own' },
      ],
    },
    'least-squares',
  );
}
