/** The two operators that `audit` compares: named projectors, or the user's matrices. */
import { wasmProjector } from '../backends/wasm/projector.ts';
import { InputError, quote } from '../core/errors.ts';
import { shapeOf, transposed } from '../core/operators/combine.ts';
import { sparseOperator } from '../core/operators/matrix.ts';
import type { LinearOperator, ProjectorKind } from '../core/operators/operator.ts';
import { checkFitsGeometry } from '../core/pair/readPair.ts';
import { roughMismatch } from '../core/theory/mismatch.ts';
import { isVolume, type AnyGeometry } from '../core/volume/geometry.ts';
import { pathSource } from '../io/pathSource.ts';
import { readMatrix } from '../io/sparse/readMatrix.ts';
import { readGeometry } from './files.ts';

export interface OperatorOptions {
  geometry?: string;
  projector?: ProjectorKind;
  backprojector?: ProjectorKind | 'exact';
  transposed?: boolean;
}

export interface Operators {
  a: LinearOperator;
  v: LinearOperator;
  geometry?: AnyGeometry;
  warnings: string[];
}

export async function loadOperators(files: string[], options: OperatorOptions): Promise<Operators> {
  const { geometry, projector, backprojector } = options;
  if (files.length === 2 && !projector && !backprojector) {
    const operators = await fromFiles(files, options.transposed);
    if (!geometry) return operators;
    const described = await readGeometry(geometry);
    const advice =
      ' Beside two matrices, --geometry must describe them; audit takes no mixture of matrices and named projectors.';
    checkFitsGeometry(operators.a, described, advice);
    return { ...operators, geometry: described };
  }
  if (files.length === 0 && geometry && !options.transposed) {
    const described = await readGeometry(geometry);
    // For a volume, the voxel-driven backprojector is the mismatch that toolboxes have.
    const back = backprojector ?? (isVolume(described) ? 'pixel' : undefined);
    if (back) return fromGeometry(described, projector ?? 'strip', back);
  }
  throw new InputError(
    'audit takes either two matrix files, “audit R V [--transposed] [--geometry G.json]”, or “audit --geometry G.json [--projector NAME] --backprojector NAME”, or “audit --geometry G.json --pair COMMAND”, and no mixture of these.',
  );
}

function fromGeometry(
  geometry: AnyGeometry,
  projector: ProjectorKind,
  back: ProjectorKind | 'exact',
) {
  const a = wasmProjector(geometry, projector);
  const v = back === 'exact' || back === projector ? a : wasmProjector(geometry, back);
  return { a, v, geometry, warnings: [] };
}

async function fromFiles([pathOfA, pathOfV]: string[], isTransposed = false) {
  const read = async (path: string) => sparseOperator(await readMatrix(await pathSource(path)));
  const a = await read(pathOfA);
  const given = await read(pathOfV);
  const [v, other] = isTransposed ? [transposed(given), given] : [given, transposed(given)];
  const fits = ({ rows, columns }: LinearOperator) => rows === a.rows && columns === a.columns;
  const fix = isTransposed ? 'leave out --transposed' : 'add --transposed';
  if (!fits(v)) {
    throw new InputError(
      `R (${quote(pathOfA)}) is ${shapeOf(a)} but the second matrix (${quote(pathOfV)}) is ${shapeOf(given)}; it must be ${shapeOf(isTransposed ? transposed(a) : a)}.` +
        (fits(other) ? ` It fits the other way round: ${fix}.` : ''),
    );
  }
  // The shape of a square matrix does not tell which way round it was saved.
  const warnings =
    fits(other) && roughMismatch(a, other) < roughMismatch(a, v) / 2
      ? [`The second matrix is much closer to R the other way round. If that is meant, ${fix}.`]
      : [];
  return { a, v, warnings };
}
