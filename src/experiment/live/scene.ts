/** What the page shows of a source, before any iteration. */
import type { GpuMode, GraphicsMode } from '../../backends/gpu/modes.ts';
import { createGpuProjector } from '../../backends/lazyGpu.ts';
import { wasmProjector } from '../../backends/wasm/projector.ts';
import { messageOf } from '../../core/errors.ts';
import { fbp } from '../../core/fbp/fbp.ts';
import { workOf, type Geometry } from '../../core/geometry.ts';
import type { BackendName } from '../../core/solvers/tv/engine.ts';
import { extent, relativeError } from '../../core/vector.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import type { Findings } from '../../scan/findings.ts';
import type { ScanExtent } from '../../scan/reader.ts';
import type { Source } from '../experiment.ts';
import { automaticWindow, imagePicture, type Picture, type Window } from '../picture.ts';
import { createSubjectBuilder, projectOnCpu, type Subject } from '../subject.ts';

export type ProjectionBackend = 'auto' | 'wasm' | GpuMode;

export interface Scene {
  source: Source;
  subject: Subject;
  fbp: Float32Array;
  fbpError?: number;
  /** Automatic windows. */
  imageWindow: Window;
  sinogramWindow: Window;
  /** What computed a simulated sinogram, unless it is analytic. */
  projectedWith?: BackendName;
  measured?: ScanExtent & { findings: Findings };
}

/** Pixels × views from which GPU.js on the CPU would keep the user waiting. */
const MAX_WEBASM_WORK = 3e7;

/** `hardware` is a graphics mode known to run on a real GPU. Asking takes too long to wait for. */
function automaticBackend(geometry: Geometry, hardware?: GraphicsMode): GpuMode | 'wasm' {
  return hardware ?? (workOf(geometry) <= MAX_WEBASM_WORK ? 'webasm' : 'wasm');
}

interface BuildOptions {
  hardware?: GraphicsMode;
  /** Gets the phantom before it is projected, which takes a while at first. */
  onPhantom?(phantom: Picture): void;
}

export function createSceneBuilder(files: readonly ByteSource[], backend: ProjectionBackend) {
  let options: BuildOptions = {};
  let projection: { backend: BackendName; warnings: string[] } | undefined;
  const subjects = createSubjectBuilder(files, async (image, geometry) => {
    options.onPhantom?.(imagePicture(geometry, image));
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

  async function build(source: Source, given: BuildOptions = {}): Promise<Scene> {
    options = given;
    const subject = await subjects.build(source);
    const projected =
      source.kind === 'simulated' && source.sinogram === 'strip' ? projection : undefined;
    const scene = sceneOf(source, {
      ...subject,
      warnings: [...subject.warnings, ...(projected?.warnings ?? [])],
    });
    if (source.kind === 'simulated') return { ...scene, projectedWith: projected?.backend };
    const { slices, views, columns, findings } = await (
      await subjects.reader(source.files)
    ).load(source.options);
    return { ...scene, measured: { slices, views, columns, findings } };
  }
  return { build, close: subjects.close };
}

export function sceneOf(source: Source, subject: Subject): Scene {
  const { scan, survey } = subject;
  const image = fbp(scan, wasmProjector);
  return {
    source,
    subject,
    fbp: image,
    fbpError: scan.truth && relativeError(image, scan.truth),
    imageWindow: scan.truth ? [0, extent(scan.truth)[1] || 1] : measuredWindow(survey.start),
    sinogramWindow: automaticWindow(scan.sinogram),
  };
}

/** Air is black, unless the object itself is negative. */
export function measuredWindow(fbpImage: Float32Array): Window {
  const [low, high] = automaticWindow(fbpImage, 0.002);
  const rounded = (value: number) => Number(value.toPrecision(2));
  return -low > 2 * high ? [rounded(low), rounded(Math.max(high, 0))] : [0, rounded(high)];
}
