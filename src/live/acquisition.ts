/** What the page shows of a source, before any iteration. */
import type { GpuMode, GraphicsMode } from '../backends/gpu/modes.ts';
import { createGpuProjector } from '../backends/lazyGpu.ts';
import { wasmProjector } from '../backends/wasm/projector.ts';
import { messageOf } from '../core/errors.ts';
import { fbp } from '../core/fbp/fbp.ts';
import { workOf } from '../core/geometry.ts';
import type { BackendName } from '../core/models/engine.ts';
import {
  automaticWindow,
  imagePicture,
  type Picture,
  type DisplayWindow,
} from '../core/picture.ts';
import { extent, relativeError } from '../core/vector.ts';
import { imageCut, USUAL_CUT } from '../core/volume/cut.ts';
import { isVolume, type AnyGeometry } from '../core/volume/geometry.ts';
import type { FileReference, Measurement, Simulation, Source } from '../experiment/experiment.ts';
import type { ByteSource } from '../io/dataFile.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import type { LoadedScan, ScanExtent, ScanReader } from '../scan/reader.ts';
import { prepareSlice, typicalBeside } from '../study/prepareSlice.ts';
import { createScanBuilder, projectOnCpu } from '../study/scanBuilder.ts';
import { measuredWindow } from './windows.ts';

export type ProjectionBackend = 'auto' | 'wasm' | GpuMode;

export interface Acquisition {
  source: Source;
  prepared: PreparedScan<AnyGeometry>;
  fbp: Float32Array;
  fbpError?: number;
  /** Automatic windows. */
  imageWindow: DisplayWindow;
  sinogramWindow: DisplayWindow;
  /** What computed a simulated sinogram, unless it is analytic or from the user's matrix. */
  projectedWith?: BackendName;
  measured?: ScanExtent & Pick<LoadedScan, 'findings' | 'fixes'>;
}

/** Pixels × views from which GPU.js on the CPU would keep the user waiting. */
const MAX_WEBASM_WORK = 3e7;

/** `hardware` is a graphics mode known to run on a real GPU. Asking takes too long to wait for. */
function automaticBackend(geometry: AnyGeometry, hardware?: GraphicsMode): GpuMode | 'wasm' {
  const small = !isVolume(geometry) && workOf(geometry) <= MAX_WEBASM_WORK;
  return hardware ?? (small ? 'webasm' : 'wasm');
}

/** What can be shown of a source before its acquisition is complete. */
export interface Glimpse {
  of: 'phantom' | 'fbp';
  picture: Picture;
  window: DisplayWindow;
}

interface BuildOptions {
  hardware?: GraphicsMode;
  onGlimpse?(glimpse: Glimpse): void;
}

/** A scan that is open already, with all that has been read and inferred of it. */
export interface OpenScan {
  files: FileReference[];
  reader: ScanReader;
}

export function createAcquisitionBuilder(
  files: readonly ByteSource[],
  backend: ProjectionBackend,
  open?: OpenScan,
) {
  let options: BuildOptions = {};
  let projection: { backend: BackendName; warnings: string[] } | undefined;
  const scans = createScanBuilder(files, async (image, geometry) => {
    options.onGlimpse?.({
      of: 'phantom',
      picture: imageCut(geometry, image, USUAL_CUT),
      window: [0, 1],
    });
    const mode = backend === 'auto' ? automaticBackend(geometry, options.hardware) : backend;
    projection = { backend: 'wasm', warnings: [] };
    if (mode === 'wasm') return projectOnCpu(image, geometry);
    try {
      const projector = await createGpuProjector(geometry, 'strip', mode);
      const sinogram = await projector.forward(image).finally(() => projector.dispose());
      projection.backend = projector.backend;
      return sinogram;
    } catch (error) {
      projection.warnings.push(`${messageOf(error)} The sinogram was computed on the CPU instead.`);
      return projectOnCpu(image, geometry);
    }
  });

  async function simulate(source: Simulation): Promise<Acquisition> {
    const prepared = await scans.build(source);
    const projected = source.sinogram === 'strip' && !source.matrices ? projection : undefined;
    const warnings = [...prepared.warnings, ...(projected?.warnings ?? [])];
    return {
      ...acquisitionOf(source, { ...prepared, warnings }),
      projectedWith: projected?.backend,
    };
  }

  /** The FBP comes first, as the user is waiting for a picture. */
  async function read(source: Measurement): Promise<Acquisition> {
    const isOpen = !source.matrices && JSON.stringify(source.files) === JSON.stringify(open?.files);
    const loaded = await (open && isOpen ? open.reader.load(source.options) : scans.load(source));
    const { scan, slices, views, columns, findings, fixes } = loaded;
    const image = fbp(scan, wasmProjector);
    const from =
      open && isOpen ? { ...open, options: source.options } : await scans.reading(source);
    // An empty slice's own windows would make rings of its noise.
    const typical = await typicalBeside(loaded, from.reader, from.options);
    options.onGlimpse?.({
      of: 'fbp',
      picture: imagePicture(scan.geometry, image),
      window: measuredWindow(typical?.statistics.start ?? image, (typical ?? loaded).negative),
    });
    const prepared = await (isOpen
      ? prepareSlice(loaded, from.reader, source)
      : scans.build(source));
    return {
      ...acquisitionOf(source, prepared, image),
      ...(typical && windowsOf(typical)),
      measured: { slices, views, columns, findings, fixes },
    };
  }

  return {
    build(source: Source, given: BuildOptions = {}): Promise<Acquisition> {
      options = given;
      return source.kind === 'simulated' ? simulate(source) : read(source);
    },
    close(): void {
      open?.reader.close();
      scans.close();
    },
  };
}

export function acquisitionOf(
  source: Source,
  prepared: PreparedScan<AnyGeometry>,
  image = fbp(prepared.scan, wasmProjector),
): Acquisition {
  const { scan } = prepared;
  return {
    source,
    prepared,
    fbp: image,
    fbpError: scan.truth && relativeError(image, scan.truth),
    ...windowsOf(prepared),
  };
}

function windowsOf({ scan, statistics, negative }: PreparedScan<AnyGeometry>) {
  const imageWindow: DisplayWindow = scan.truth
    ? [0, extent(scan.truth)[1] || 1]
    : measuredWindow(statistics.start, negative);
  return { imageWindow, sinogramWindow: automaticWindow(scan.sinogram) };
}
