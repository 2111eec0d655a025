/** `reconstruct --pair` of a volume: the command knows the whole geometry, so all data are held. */
import type { VolumeSource } from '../../core/volume/source.ts';
import { createPause } from '../../reconstruction/pause.ts';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import type { VolumeOptions, VolumeResult } from '../../reconstruction/volume/job.ts';
import { readSlab, slabOf } from '../../reconstruction/volume/slab.ts';
import { progressPrinter } from '../report.ts';
import { reconstructWithPair, type PairRunFlags } from './reconstructPair.ts';

export async function volumeWithPair(
  source: VolumeSource,
  settings: ReconstructSettings,
  flags: PairRunFlags,
  { slices = [0, source.geometry.depth], onSlices, onWarning, assess }: VolumeOptions,
): Promise<VolumeResult> {
  const { geometry } = source;
  const scan = await readSlab(source, slabOf(geometry, [0, geometry.depth]), createPause());
  const compute = { onWarning, assess, onProgress: progressPrinter() };
  const { image, ...result } = await reconstructWithPair(scan, settings, flags, compute);
  const area = geometry.width * geometry.height;
  await onSlices(slices, image.subarray(slices[0] * area, slices[1] * area));
  return result;
}
