/** What the page shows of a volume before it is made. */
import { wasmProjector } from '../../backends/wasm/projector.ts';
import { fillMasked } from '../../core/fillMasked.ts';
import { smoothFbp } from '../../core/models/statistics.ts';
import { automaticWindow, type DisplayWindow, type Picture } from '../../core/picture.ts';
import type { Span } from '../../core/space.ts';
import { planeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import type { VolumeSource } from '../../core/volume/source.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import { measuredWindow } from '../acquisition.ts';

export interface Outline {
  geometry: VolumeGeometry;
  slices: Span;
  radiograph: Picture;
  radiographWindow: DisplayWindow;
  /** For every slice. */
  window: DisplayWindow;
}

export async function outlineOf(volume: LoadedVolume): Promise<Outline> {
  const { source, slices } = volume;
  const radiograph = await volume.radiograph(0);
  return {
    geometry: source.geometry,
    slices,
    radiograph,
    radiographWindow: automaticWindow(radiograph.values),
    window: await objectWindow(source),
  };
}

/** From a row that shows the object, so that an empty slice is black. */
export async function objectWindow(source: VolumeSource): Promise<DisplayWindow> {
  const row = await source.typicalRow();
  const geometry = planeOf(source.geometry);
  for await (const data of source.rows([row, row + 1])) {
    const sinogram = fillMasked(data, geometry.bins);
    return measuredWindow(smoothFbp({ ...data, sinogram, geometry }, wasmProjector));
  }
  throw new Error(`Row ${row} was not read.`);
}
