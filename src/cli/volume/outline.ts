/** What `inspect` says of a scan's volume: its size, and what it would take to make. */
import { availableParallelism } from 'node:os';
import { InputError } from '../../core/errors.ts';
import { volumeCost } from '../../reconstruction/volume/cost.ts';
import type { VolumeCost } from '../../reconstruction/volume/job.ts';
import { brief } from '../../scan/findings.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanDescription, ScanReader } from '../../scan/reader.ts';
import { withRoom } from '../memory/readingRoom.ts';
import { describeCost } from './announce.ts';
import { defaultReadBytes, openVolume } from './openVolume.ts';

export interface VolumeOutline {
  shape: number[];
  spacing: readonly number[];
  unit?: string;
  /** By method, on all cores. */
  cost: Record<string, VolumeCost>;
}

/** A cone's description gains what only its volume shows, such as the roll. */
export async function outlineVolume(
  reader: ScanReader,
  options: ScanOptions,
  ofSlice: ScanDescription,
) {
  const isCone = ofSlice.findings.beam?.value === 'cone';
  try {
    const { source, slices, resources, spacing, unit, findings, warnings, fixes } = await withRoom(
      defaultReadBytes(),
      (room) => openVolume(reader, options, availableParallelism(), room),
    );
    const costOf = (method: 'fbp' | 'tv') =>
      volumeCost(source, { method }, { ...resources, slices });
    const { height, width } = source.geometry;
    const shape = [slices[1] - slices[0], height, width];
    const volume: VolumeOutline = {
      shape,
      spacing,
      unit,
      cost: { fbp: costOf('fbp'), tv: costOf('tv') },
    };
    const ofCone = { findings: { ...findings, slice: ofSlice.findings.slice }, warnings, fixes };
    return { description: { ...ofSlice, ...(isCone && ofCone) }, volume };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Parallel slices can still be made one by one.
    return { description: { ...ofSlice, ...(isCone && { problem: error.message }) } };
  }
}

export function volumeInWords({ shape, spacing, unit, cost }: VolumeOutline): string[] {
  return [
    `Volume: ${shape.join(' × ')} voxels of ${[spacing.map(brief).join(' × '), unit].join(' ').trim()}`,
    ...Object.entries(cost).map(
      ([method, one]) =>
        `  --volume --method ${method.padEnd(3)}  ${one.refusal ?? describeCost([one])}`,
    ),
  ];
}
