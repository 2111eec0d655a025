/** Runs a slab of a volume, or all of it, with progress on stderr, and makes its report. */
import { spawnThread } from '../../backends/wasm/nodeThreads.ts';
import { centreRowOf, rowsOf } from '../../core/volume/geometry.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import type { VolumeOptions, VolumeResult } from '../../reconstruction/volume/job.ts';
import { reconstructVolume } from '../../reconstruction/volume/reconstructVolume.ts';
import { progressPrinter, runReport, scanReport, sharePrinter } from '../report.ts';
import { withFlags } from '../scanWarnings.ts';
import type { OpenVolume } from './openVolume.ts';

export function solveSlab(
  { source, resources }: Pick<OpenVolume, 'source' | 'resources'>,
  settings: ReconstructSettings,
  options: VolumeOptions,
): Promise<VolumeResult> {
  const progress = METHODS[settings.method ?? 'tv'].direct
    ? { onShare: sharePrinter() }
    : { onProgress: progressPrinter() };
  return reconstructVolume(source, settings, {
    ...resources,
    ...progress,
    spawn: spawnThread,
    ...options,
  });
}

export function slabReport(
  volume: OpenVolume,
  settings: ReconstructSettings,
  result: VolumeResult,
) {
  const { source, findings } = volume;
  const { geometry } = source;
  const { method, backprojector } = splitSettings(settings).side;
  return {
    ...runReport(result),
    method,
    backprojector,
    ...scanReport(geometry, findings),
    depth: geometry.depth,
    rows: rowsOf(geometry),
    ...(geometry.beam === 'cone' && {
      rowSize: geometry.rowSize,
      centreRow: findings.centreRow?.value ?? centreRowOf(geometry),
      roll: findings.roll?.value ?? 0,
    }),
    warnings: [...withFlags(volume), ...result.warnings],
  };
}
