/** What the page shows of a volume before it is made. */
import { automaticWindow, type DisplayWindow, type Picture } from '../../core/picture.ts';
import type { Span } from '../../core/space.ts';
import type { VolumeGeometry } from '../../core/volume/geometry.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import { objectWindow } from '../windows.ts';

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
