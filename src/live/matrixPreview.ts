/** What the screen for two matrices shows: each file's role, and what is missing or wrong. */
import { InputError } from '../core/errors.ts';
import { shapeOf } from '../core/operators/combine.ts';
import { DEFAULT_SIMULATION } from '../experiment/defaults.ts';
import type { FileReference, MatrixFiles } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { matrixFormatOf } from '../io/sparse/detectMatrix.ts';
import { roleByName } from '../scan/files/names.ts';
import { listed } from '../scan/findings.ts';
import { guessForward } from '../study/matrices/guessForward.ts';
import type { ScanBuilder } from '../study/scanBuilder.ts';

/** What the user has said, in the place of a guess. */
export type MatrixChoice = Partial<Pick<MatrixFiles, 'forward' | 'transposed'>>;

export interface MatrixFile {
  file: FileReference;
  /** A `matrix` is not yet known to be R or V. */
  role: 'forward' | 'back' | 'matrix' | 'geometry' | 'data' | 'ignored';
  detail?: string;
}

export interface MatrixPreview {
  files: MatrixFile[];
  /** Why R is the file that it is. */
  reason?: string;
  /** Each as a noun: "a geometry". */
  missing: string[];
  problem?: string;
  warnings: string[];
  /** Once the files can be run. */
  matrices?: MatrixFiles;
}

export async function previewMatrices(
  sources: readonly ByteSource[],
  builder: ScanBuilder,
  choice: MatrixChoice,
): Promise<MatrixPreview> {
  const files = await Promise.all(sources.map(withRole));
  const preview: MatrixPreview = { files, missing: [], warnings: [] };
  try {
    await examine(preview, builder, choice);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    preview.problem = error.message;
  }
  return preview;
}

async function withRole(source: ByteSource): Promise<MatrixFile> {
  const file = { name: source.name, size: source.size };
  // A damaged matrix is still meant as one, and its reader names the fault.
  if (/\.mtx(\.gz)?$/i.test(file.name) || (await matrixFormatOf(source)))
    return { file, role: 'matrix' };
  const role = roleByName(source);
  return { file, role: role === 'geometry' || role === 'ignored' ? role : 'data' };
}

/** Fills in the preview as far as the files allow. */
async function examine(preview: MatrixPreview, builder: ScanBuilder, choice: MatrixChoice) {
  const [pair, grids, data] = (['matrix', 'geometry', 'data'] as const).map((role) =>
    preview.files.filter((file) => file.role === role),
  );
  if (pair.length < 2) preview.missing.push(pair.length > 0 ? 'a second matrix' : 'two matrices');
  if (grids.length === 0) preview.missing.push('a geometry file (JSON)');
  refuseSurplus(pair, 2, 'two matrices');
  refuseSurplus(grids, 1, 'one geometry');

  const reader = await builder.matrices();
  const read = [];
  for (const row of pair) {
    const matrix = await reader.matrix(row.file);
    row.detail = `${shapeOf(matrix.content)}, ${matrix.content.value.length} entries`;
    read.push(matrix);
  }
  const grid = grids[0] && (await reader.geometry(grids[0].file));
  if (grid) {
    const { width, height, anglesDeg, bins, beam } = grid.content;
    grids[0].detail = `${anglesDeg.length} views × ${bins} bins, ${beam} beam; ${width} × ${height} pixels`;
  }
  if (pair.length < 2) return;

  const chosen = pair.findIndex(
    ({ file }) => file.name === choice.forward?.name && file.size === choice.forward.size,
  );
  const { index, reason } =
    chosen >= 0 ? { index: chosen, reason: 'as you chose' } : guessForward(read, grid?.content);
  const [forward, back] = [pair[index], pair[1 - index]];
  [forward.role, back.role, preview.reason] = ['forward', 'back', reason];
  if (!grid) return;

  const named = { forward: forward.file, back: back.file, geometry: grids[0].file };
  const { turned } = await reader.fitted({ ...named, transposed: choice.transposed });
  const square = read[0].content.rows === read[0].content.columns;
  if (turned[0]) forward.detail += '; holds the transpose of R';
  back.detail += `; holds ${turned[1] ? 'V*, pixels × rays' : 'V, rays × pixels'}`;

  const matrices = square ? { ...named, transposed: turned[1] } : named;
  const { warnings } = await builder.build(
    data.length > 0
      ? { kind: 'measured', files: data.map(({ file }) => file), options: {}, matrices }
      : { ...DEFAULT_SIMULATION, matrices },
  );
  Object.assign(preview, { matrices, warnings });
}

function refuseSurplus(files: MatrixFile[], most: number, needed: string): void {
  if (files.length <= most) return;
  const names = listed(files.map(({ file }) => file.name));
  throw new InputError(
    `A run takes ${needed}, but there are ${files.length}: ${names}. Remove the rest.`,
  );
}
