/** Reads the files of an experiment's matrices, each once. */
import { InputError, messageOf, quote } from '../../core/errors.ts';
import type { Geometry } from '../../core/geometry.ts';
import type { SparseMatrix } from '../../core/operators/matrix.ts';
import { parseGeometry } from '../../core/parseGeometry.ts';
import { parseJson, type FileReference, type MatrixFiles } from '../../experiment/experiment.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { baseName } from '../../io/paths.ts';
import { readWhole } from '../../io/source.ts';
import { readMatrix } from '../../io/sparse/readMatrix.ts';
import { decodeText } from '../../io/text.ts';
import { MAX_GEOMETRY_BYTES } from '../../scan/files/geometryFile.ts';
import { remember } from '../../scan/memo.ts';
import { fitMatrices, type Named } from './fitMatrices.ts';

export type MatrixReader = ReturnType<typeof createMatrixReader>;

export function createMatrixReader(find: (reference: FileReference) => ByteSource) {
  const read = new Map<ByteSource, Promise<SparseMatrix>>();

  async function matrix(reference: FileReference): Promise<Named<SparseMatrix>> {
    const source = find(reference);
    const content = read.get(source) ?? readMatrix(source);
    read.set(source, content);
    return { name: baseName(source.name), content: await content };
  }

  async function geometry(reference: FileReference): Promise<Named<Geometry>> {
    const { name } = reference;
    const source = find(reference);
    if (source.size > MAX_GEOMETRY_BYTES)
      throw new InputError(`${quote(name)} is too large to be a geometry.`);
    const value = parseJson(decodeText(await readWhole(source)), quote(name));
    try {
      return { name, content: parseGeometry(value) };
    } catch (error) {
      throw new InputError(`${quote(name)} is not a valid geometry. ${messageOf(error)}`);
    }
  }

  const fitted = remember(async (files: MatrixFiles) => {
    const grid = await geometry(files.geometry);
    const [forward, back] = [await matrix(files.forward), await matrix(files.back)];
    return { ...fitMatrices(forward, back, grid, files.transposed), stated: grid.content };
  });

  return { matrix, geometry, fitted };
}
