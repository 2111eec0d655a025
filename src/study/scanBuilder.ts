/** From an experiment's source to the scan that both sides reconstruct. */
import { singleUseProjector } from '../backends/wasm/projector.ts';
import { sparseOperator } from '../core/operators/matrix.ts';
import { applyForward } from '../core/operators/operator.ts';
import { analyticSinogram, drawPhantom, drawPhantomVolume } from '../core/phantoms/phantoms.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { prepareScan, type PreparedScan } from '../reconstruction/preparedScan.ts';
import { distance } from '../core/vector.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { linksAmong } from '../io/links.ts';
import { baseName, renamed } from '../io/paths.ts';
import type { ScanReader } from '../scan/reader.ts';
import { remember } from '../scan/memo.ts';
import { simulatesCone } from '../experiment/cone.ts';
import type {
  FileReference,
  MatrixFiles,
  Measurement,
  Simulation,
  Source,
} from '../experiment/experiment.ts';
import { findFiles, pathOf } from '../experiment/fileReferences.ts';
import type { MatrixReader } from './matrices/matrixReader.ts';
import { prepareSlice } from './prepareSlice.ts';
import { centred, measure, simulatedGeometry } from './simulate.ts';

export type StripProjection = (image: Float32Array, geometry: AnyGeometry) => Promise<Float32Array>;

export const projectOnCpu: StripProjection = async (image, geometry) =>
  applyForward(singleUseProjector(geometry, 'strip'), image);

export type ScanBuilder = ReturnType<typeof createScanBuilder>;

/** Each stage keeps its last result, so a change recomputes only what it makes stale. */
export function createScanBuilder(files: readonly ByteSource[] = [], project = projectOnCpu) {
  const find = (reference: FileReference) => findFiles([reference], files)[0];

  /** A scan's files as the experiment knows them. Any other file at hand may be one that they link to. */
  function sourcesOf(references: FileReference[]): ByteSource[] {
    const found = findFiles(references, files);
    const links = linksAmong(files);
    const names = new Set(found.map(({ name }) => baseName(name)));
    const placed = references.some(({ folder }) => folder);
    return found.map((file, i) => ({
      ...renamed(file, placed ? pathOf(references[i]) : file.name),
      async beside(link) {
        const known = await file.beside?.(link);
        if (known || names.has(baseName(link))) return known;
        return links.byPath(file, link) ?? links.byName(file, link);
      },
    }));
  }

  const drawn = remember(async (phantom: Simulation['phantom'], size: number, volume: boolean) => {
    if (typeof phantom === 'string') {
      const values = (volume ? drawPhantomVolume : drawPhantom)(phantom, size);
      return { width: size, height: size, values, warnings: [] };
    }
    const { readPicture } = await import('../scan/picture.ts');
    return readPicture(find(phantom), size);
  });

  let matrixReader: Promise<MatrixReader> | undefined;
  const matrices = () =>
    (matrixReader ??= import('./matrices/matrixReader.ts').then((module) =>
      module.createMatrixReader(find),
    ));
  const fitted = async (pair?: MatrixFiles) => pair && (await matrices()).fitted(pair);

  const projected = remember(async (simulation: Simulation) => {
    const { phantom } = simulation;
    const own = await fitted(simulation.matrices);
    const size = own ? Math.min(own.geometry.width, own.geometry.height) : simulation.size;
    const { warnings, ...picture } = await drawn(phantom, size, simulatesCone(simulation));
    const geometry = own?.geometry ?? simulatedGeometry(simulation, picture.width, picture.height);
    const truth = centred(picture, geometry);
    let clean: Float32Array;
    if (simulation.sinogram === 'analytic' && typeof phantom === 'string')
      clean = analyticSinogram(phantom, geometry);
    else if (own) clean = applyForward(sparseOperator(own.matrices.a), truth);
    else clean = await project(truth, geometry);
    return { geometry, truth, clean, warnings };
  });

  let open: Promise<ScanReader> | undefined;
  const close = () => void open?.then((reader) => reader.close()).catch(() => {});
  const reader = remember((references: FileReference[]) => {
    const sources = sourcesOf(references);
    close();
    return (open = import('../scan/importScan.ts').then(({ openScan }) => openScan(sources)));
  });

  /** The scan's reader, and the options to give it. */
  async function reading({ files: data, options, matrices: pair }: Measurement) {
    const geometry = (await fitted(pair))?.stated;
    return { reader: await reader(data), options: geometry ? { ...options, geometry } : options };
  }

  const load = remember(async (source: Measurement) => {
    const from = await reading(source);
    return from.reader.load(from.options);
  });

  async function prepare(source: Source): Promise<PreparedScan<AnyGeometry>> {
    if (source.kind === 'measured') {
      const from = await reading(source);
      return prepareSlice(await load(source), from.reader, { ...source, options: from.options });
    }
    const noiseless = { noise: 'sigma', sigma: 0, percent: 0, photons: 1, seed: 0 } as const;
    const { geometry, truth, clean, warnings } = await projected({ ...source, ...noiseless });
    const size = Math.max(geometry.width, geometry.height) * geometry.pixelSize;
    const data = measure(truth, clean, { ...source, size });
    // An analytic sinogram also departs from the model, which only an estimate takes in.
    const known = source.sinogram === 'strip' && source.noise !== 'emission';
    const noise = known ? distance(data.sinogram, clean) / Math.sqrt(clean.length) : undefined;
    return prepareScan({ geometry, ...data }, { warnings, noise });
  }

  const build = remember(async (source: Source): Promise<PreparedScan<AnyGeometry>> => {
    const prepared = await prepare(source);
    const own = await fitted(source.matrices);
    if (!own) return prepared;
    return {
      ...prepared,
      matrices: own.matrices,
      warnings: [...own.warnings, ...prepared.warnings],
    };
  });

  return { build, load, reading, matrices, close };
}
