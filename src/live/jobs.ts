/** What, beside the runs and their verdict, the page hands to a worker. Arguments are plain data. */
import { probeGraphics, type GraphicsMode } from '../backends/gpu/modes.ts';
import type { SolverBackend } from '../backends/names.ts';
import type { Geometry } from '../core/geometry.ts';
import type { Picture, DisplayWindow } from '../core/picture.ts';
import type { QuadraticOptions } from '../core/theory/quadraticExperiment.ts';
import { DEFAULT_SIMULATION } from '../experiment/defaults.ts';
import type { Experiment, Simulation, Source } from '../experiment/experiment.ts';
import { referenceTo } from '../experiment/fileReferences.ts';
import type { ImageFormat } from '../export/encode.ts';
import type { PngImage } from '../io/pngWriter.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { BiasMap } from '../study/map.ts';
import type { MapPlan } from '../study/mapPlan.ts';
import { createScanBuilder, type ScanBuilder } from '../study/scanBuilder.ts';
import type { SweepPoint } from '../study/sweep.ts';
import type { SweepPlan } from '../study/sweepPlan.ts';
import {
  createAcquisitionBuilder,
  acquisitionOf,
  type Glimpse,
  type OpenScan,
  type ProjectionBackend,
} from './acquisition.ts';
import { fileSources } from './fileSources.ts';
import { previewImport } from './importPreview.ts';
import type { MatrixChoice } from './matrixPreview.ts';
import { trialCentres } from './trialCentres.ts';
import type { Iterate } from './story/iterate.ts';

/** Files arrive as new objects with every call; the same `revision` says they are the same files. */
export interface FileSet {
  files: File[];
  revision: number;
}

const sourcesOf = ({ files }: FileSet) => fileSources(files);

let acquisitions: { key: string; builder: ReturnType<typeof createAcquisitionBuilder> } | undefined;
let imported: (OpenScan & { revision: number }) | undefined;
let paired: { revision: number; builder: ScanBuilder } | undefined;

interface AcquisitionRequest extends FileSet {
  source: Source;
  backend: ProjectionBackend;
  hardware?: GraphicsMode;
  /** The page has nothing to show meanwhile. */
  blank: boolean;
}

export const jobs = {
  /** Each run gets a copy of the scan, which the page hands on without copying it again. */
  async acquisition(
    { source, backend, hardware, blank, ...set }: AcquisitionRequest,
    emit: (glimpse: Glimpse) => void,
  ) {
    const key = `${set.revision} ${backend}`;
    if (acquisitions?.key !== key) {
      acquisitions?.builder.close();
      // The import screen hands on its worker, so that the scan is not read again.
      acquisitions = { key, builder: createAcquisitionBuilder(sourcesOf(set), backend, imported) };
      imported = undefined;
    }
    const onGlimpse = blank ? emit : undefined;
    const acquisition = await acquisitions.builder.build(source, { hardware, onGlimpse });
    return { acquisition, copies: [acquisition.prepared, acquisition.prepared] };
  },

  async loadImporter() {
    await import('../scan/importScan.ts');
  },

  async previewImport({ options, ...set }: FileSet & { options: ScanOptions }) {
    if (imported?.revision !== set.revision) {
      imported?.reader.close();
      const { openScan } = await import('../scan/importScan.ts');
      const reader = await openScan(sourcesOf(set));
      imported = { revision: set.revision, files: set.files.map(referenceTo), reader };
    }
    return previewImport(imported.reader, options);
  },

  async previewMatrices({ choice, ...set }: FileSet & { choice: MatrixChoice }) {
    if (paired?.revision !== set.revision) {
      paired?.builder.close();
      paired = { revision: set.revision, builder: createScanBuilder(sourcesOf(set)) };
    }
    const { previewMatrices } = await import('./matrixPreview.ts');
    return previewMatrices(sourcesOf(set), paired.builder, choice);
  },

  graphics: () => probeGraphics(),

  timeBackends: async ({ geometry, backends }: { geometry: Geometry; backends: SolverBackend[] }) =>
    (await import('../backends/timing.ts')).timeBackends(geometry, backends),

  trialCentres,

  async sweep(
    { experiment, plan, ...set }: FileSet & { experiment: Experiment; plan: SweepPlan },
    emit: (point: SweepPoint) => void,
  ) {
    const { sweep } = await import('../study/sweep.ts');
    for await (const point of sweep(experiment, plan, createScanBuilder(sourcesOf(set))))
      emit(point);
  },

  async map(
    { experiment, plan, ...set }: FileSet & { experiment: Experiment; plan: MapPlan },
    emit: (map: BiasMap) => void,
  ) {
    const { biasMap } = await import('../study/map.ts');
    for await (const map of biasMap(experiment, plan, createScanBuilder(sourcesOf(set)))) emit(map);
  },

  async quadratic(options: Partial<QuadraticOptions>) {
    const { quadraticExperiment } = await import('../core/theory/quadraticExperiment.ts');
    return quadraticExperiment(options);
  },

  async paperFigure(_: undefined, emit: (fraction: number) => void) {
    const { paperRows } = await import('../study/paperFigure.ts');
    const prepared = await createScanBuilder().build(DEFAULT_SIMULATION);
    return {
      acquisition: acquisitionOf(DEFAULT_SIMULATION, prepared),
      rows: await paperRows(prepared, emit),
    };
  },

  storyScan: async (simulation: Simulation) =>
    (await import('./story/backproject.ts')).backproject(simulation),

  storyRun: async (
    { experiment, side }: { experiment: Experiment; side: 0 | 1 },
    emit: (iterate: Iterate) => void,
  ) => (await import('./story/iterate.ts')).iterate(experiment, side, emit),

  abandonStoryRun: async () => (await import('./story/iterate.ts')).abandon(),

  async encodePicture({
    picture,
    format,
    ...rest
  }: {
    picture: Picture;
    format: ImageFormat;
    window: DisplayWindow;
    experiment?: Experiment;
  }) {
    return (await import('../export/encode.ts')).encodePicture(picture, format, rest);
  },

  async encodePixels({
    image,
    ...rest
  }: {
    image: PngImage;
    window?: DisplayWindow;
    experiment?: Experiment;
  }) {
    const [{ encodePng }, { pngText }] = await Promise.all([
      import('../io/pngWriter.ts'),
      import('../export/encode.ts'),
    ]);
    return encodePng(image, pngText(rest.experiment, rest.window));
  },

  async experimentInPng(file: File) {
    return (await import('../export/encode.ts')).experimentInPng(
      new Uint8Array(await file.arrayBuffer()),
      file.name,
    );
  },
};
