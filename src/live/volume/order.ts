/** What the page asks of the worker that makes volumes. */
import { lengthOf } from '../../core/volume/reach.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { slicesIn, widthOf, type Region } from './region.ts';

/** All that decides a volume's values, beside the files. */
export interface Order {
  options: ScanOptions;
  region: Region;
  settings: ReconstructSettings;
}

export interface Browser {
  threads: number;
  /** The bytes that the page and its worker may take together. */
  memory: number;
  /** Whether slices can go straight to a file. */
  writesFiles: boolean;
}

/** The region as a volume of its own width, with the same voxels. */
export async function loadRegion(
  reader: ScanReader,
  { options, region }: Omit<Order, 'settings'>,
): Promise<LoadedVolume> {
  const whole = await reader.volume(options);
  const { geometry } = whole.source;
  const extent = { geometry, slices: whole.slices };
  const size = widthOf(region, extent);
  const part =
    size < geometry.width
      ? await reader.volume({ ...options, size, pixelSize: geometry.pixelSize })
      : whole;
  // A copy would freeze the warnings, which grow as rows are read.
  return Object.assign(part, { slices: slicesIn(region, extent) });
}

export function headerOf({ source, slices, spacing, unit }: LoadedVolume): VolumeHeader {
  return {
    shape: [lengthOf(slices), source.geometry.height, source.geometry.width],
    spacing,
    unit,
    slab: { first: slices[0], of: source.geometry.depth },
  };
}
