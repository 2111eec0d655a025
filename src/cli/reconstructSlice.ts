import { spawnThread } from '../backends/wasm/nodeThreads.ts';
import { imagePicture } from '../core/picture.ts';
import type { Scan } from '../core/scan.ts';
import { norm } from '../core/vector.ts';
import { VERSION, type Experiment, type Measurement } from '../experiment/experiment.ts';
import { reconstruct, type ComputeOptions, type Kept } from '../reconstruction/reconstruct.ts';
import {
  measuredProjector,
  splitSettings,
  type ReconstructSettings,
} from '../reconstruction/settings.ts';
import { withSign } from '../reconstruction/sign.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { LoadedScan } from '../scan/reader.ts';
import { assessReport } from './assessReport.ts';
import { writePicture, type OutputFlags } from './output.ts';
import { reconstructWithPair, type PairRunFlags } from './pair/reconstructPair.ts';
import { errorOf, runReport, scanReport } from './report.ts';
import { withFlags } from './scanWarnings.ts';
import { flatFanWarnings } from './volume/cones.ts';

/**
 * A measured fan gets the faster projector. A geometry file and a named backprojector both ask for
 * a particular operator, so with either the strip stays the default, as it is for `project`.
 */
export function withProjector(
  given: ReconstructSettings,
  { geometry }: Scan,
  options: ScanOptions,
) {
  const { projector, backprojector = 'exact' } = given;
  const free = !projector && !options.geometry && backprojector === 'exact';
  return free ? { ...given, projector: measuredProjector(geometry.beam) } : given;
}

/** Solves and writes one slice. A diverged run writes nothing. */
export async function reconstructSlice(
  loaded: LoadedScan,
  { files, options }: Pick<Measurement, 'files' | 'options'>,
  given: ReconstructSettings,
  output: OutputFlags,
  compute: ComputeOptions & Kept,
  pair?: PairRunFlags,
) {
  const { scan, truncated, negative, findings } = loaded;
  const { settings, warnings: onSign } = withSign(withProjector(given, scan, options), negative);
  const { model, weights, side } = splitSettings(settings);
  const warnings = [...withFlags(loaded), ...flatFanWarnings(loaded, options), ...onSign];
  warnings.forEach((warning) => compute.onWarning?.(warning));
  const result = await (pair
    ? reconstructWithPair(scan, settings, pair, compute)
    : reconstruct(scan, settings, { ...compute, truncated, negative, spawn: spawnThread }));
  const diverged = result.status === 'diverged';
  if (!diverged) {
    const source = { kind: 'measured', files, options } as const;
    const experiment: Experiment = {
      version: VERSION,
      source,
      model,
      weights,
      sides: [side, side],
    };
    // An experiment can name only built-in projectors, and must never hold a command.
    await writePicture(
      imagePicture(scan.geometry, result.image),
      output,
      pair ? undefined : experiment,
    );
  }
  return {
    ...runReport(result),
    ...errorOf(result, scan.truth),
    ...assessReport(result, () => norm(result.image)),
    method: side.method,
    ...(pair && { projector: 'pair' }),
    backprojector: pair ? (settings.backprojector ?? 'pair') : side.backprojector,
    slice: findings.slice.value,
    ...scanReport(scan.geometry, findings),
    out: diverged ? null : output.out,
    warnings: [...warnings, ...result.warnings],
  };
}
