/** What the import screen shows: what was found in the files, and a quick slice. */
import { wasmProjector } from '../backends/wasm/projector.ts';
import { InputError } from '../core/errors.ts';
import { fbp } from '../core/fbp/fbp.ts';
import type { Geometry } from '../core/geometry.ts';
import { imagePicture, type Picture, type DisplayWindow } from '../core/picture.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { ScanDescription, ScanReader } from '../scan/reader.ts';
import { measuredWindow } from './acquisition.ts';

export interface ImportPreview extends ScanDescription {
  /** Absent while there is a `problem`. */
  slice?: { geometry: Geometry; picture: Picture; window: DisplayWindow };
}

const PREVIEW_SIDE = 512;

export async function previewImport(
  reader: ScanReader,
  options: ScanOptions,
): Promise<ImportPreview> {
  const description = await reader.describe(options);
  if (description.problem) return description;
  try {
    const { scan } = await reader.load(options);
    const { width, height, pixelSize } = scan.geometry;
    const shrink = Math.max(1, Math.max(width, height) / PREVIEW_SIDE);
    const [columns, rows] = [width, height].map((side) => Math.max(1, Math.round(side / shrink)));
    const geometry = {
      ...scan.geometry,
      width: columns,
      height: rows,
      pixelSize: pixelSize * shrink,
    };
    const image = fbp({ ...scan, geometry }, wasmProjector, 'shepp-logan', { clearCorners: true });
    const slice = {
      geometry: scan.geometry,
      picture: imagePicture(geometry, image),
      window: measuredWindow(image),
    };
    return { ...description, slice };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...description, problem: error.message };
  }
}
