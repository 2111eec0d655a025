/** From an experiment's source to the scan that both sides reconstruct. */
import { singleUseProjector } from '../backends/wasm/projector.ts';
import { InputError, quote } from '../core/errors.ts';
import type { Geometry } from '../core/geometry.ts';
import { applyForward } from '../core/operators/operator.ts';
import { analyticSinogram, drawPhantom } from '../core/phantoms/phantoms.ts';

import { prepareScan, type PreparedScan } from '../reconstruction/preparedScan.ts';
import { distance } from '../core/vector.ts';
import type { ByteSource } from '../io/dataFile.ts';
import type { ScanReader } from '../scan/reader.ts';
import { remember } from '../scan/memo.ts';
import type { FileReference, Simulation, Source } from '../experiment/experiment.ts';
import { measure, simulatedGeometry } from './simulate.ts';

export type StripProjection = (image: Float32Array, geometry: Geometry) => Promise<Float32Array>;

export const projectOnCpu: StripProjection = async (image, geometry) =>
  applyForward(singleUseProjector(geometry, 'strip'), image);

export type ScanBuilder = ReturnType<typeof createScanBuilder>;

/** Each stage keeps its last result, so a change recomputes only what it makes stale. */
export function createScanBuilder(files: readonly ByteSource[] = [], project = projectOnCpu) {
  function find({ name, size }: FileReference): ByteSource {
    const namesakes = files.filter((file) => file.name === name);
    const found = namesakes.find((file) => file.size === size);
    if (found) return found;
    throw new InputError(
      namesakes.length > 0
        ? `${quote(name)} has ${namesakes[0].size} bytes, but the experiment was made with one of ${size} bytes.`
        : `This experiment needs the file ${quote(name)}, which is not stored in it.`,
    );
  }

  const drawn = remember(async ({ phantom, size }: Pick<Simulation, 'phantom' | 'size'>) => {
    if (typeof phantom === 'string') {
      return { width: size, height: size, values: drawPhantom(phantom, size), warnings: [] };
    }
    const { readPicture } = await import('../scan/picture.ts');
    return readPicture(find(phantom), size);
  });

  const projected = remember(async (simulation: Simulation) => {
    const { phantom, size } = simulation;
    const { width, height, values: truth, warnings } = await drawn({ phantom, size });
    const geometry = simulatedGeometry(simulation, width, height);
    const clean =
      simulation.sinogram === 'analytic' && typeof phantom === 'string'
        ? analyticSinogram(phantom, geometry)
        : await project(truth, geometry);
    return { geometry, truth, clean, warnings };
  });

  let open: Promise<ScanReader> | undefined;
  const close = () => void open?.then((reader) => reader.close()).catch(() => {});
  const reader = remember((references: FileReference[]) => {
    const sources = references.map(find);
    close();
    return (open = import('../scan/importScan.ts').then(({ openScan }) => openScan(sources)));
  });

  const build = remember(async (source: Source): Promise<PreparedScan> => {
    if (source.kind === 'measured') {
      const loaded = await (await reader(source.files)).load(source.options);
      return prepareScan(loaded.scan, loaded);
    }
    const noiseless = { noise: 'sigma', sigma: 0, percent: 0, photons: 1, seed: 0 } as const;
    const { geometry, truth, clean, warnings } = await projected({ ...source, ...noiseless });
    const data = measure(truth, clean, source);
    // An analytic sinogram also departs from the model, which only an estimate takes in.
    const known = source.sinogram === 'strip' && source.noise !== 'emission';
    const noise = known ? distance(data.sinogram, clean) / Math.sqrt(clean.length) : undefined;
    return prepareScan({ geometry, ...data }, { warnings, noise });
  });

  return { build, reader, close };
}
