/** The library's front door: one call from a scan, or from the user's own operators, to an image. */
import * as v from 'valibot';
import { checkFinite, checkMeasurements } from '../core/checkMeasurements.ts';
import { InputError, quote } from '../core/errors.ts';
import { fillMasked } from '../core/fillMasked.ts';
import { imageLength, sinogramLength } from '../core/geometry.ts';
import { operatorStatistics } from '../core/models/statistics.ts';
import { checkLength } from '../core/operators/operator.ts';
import { parseAnyGeometry } from '../core/parseGeometry.ts';
import type { AnyScan, Measurements } from '../core/scan.ts';
import { flag, numberIn, validate } from '../core/validate.ts';
import { isVolume, type AnyGeometry } from '../core/volume/geometry.ts';
import { startFbp } from './fbp/startFbp.ts';
import { METHODS } from './methods/table.ts';
import { operatorSystem, type OwnOperators } from './operatorSystem.ts';
import { prepareScan, type PreparedScan } from './preparedScan.ts';
import { onGrid, Reconstructor } from './reconstructor.ts';
import { usefulThreads, type Resources } from './scannerSystem.ts';
import { splitSettings, type ReconstructSettings, type RunSettings } from './settings.ts';
import { withSign } from './sign.ts';
import { resultOf, solve, type Reconstruction, type ResultOptions } from './solve.ts';
import { setUp, startRun, type Observed } from './startRun.ts';
import type { ImagingSystem } from './system.ts';

export type ComputeOptions = Resources & ResultOptions;

/** For a series of scans: one of `reconstructorOn`, which keeps what those of one geometry share. */
export interface Kept {
  reconstructor?: Reconstructor;
}

const callback = v.optional(v.function('must be a function'));
const optionsSchema = v.object({
  threads: v.optional(numberIn(0, Infinity)),
  spawn: callback,
  engine: callback,
  onProgress: callback,
  onWarning: callback,
  negative: v.optional(flag),
  assess: v.optional(
    v.union(
      [flag, v.object({ onProgress: callback })],
      'must be true, false or the options of a search',
    ),
  ),
});

/** Data with the user's own operators in the place of a geometry's projectors. */
export type OperatorScan = Measurements & OwnOperators;

export async function reconstruct(
  scan: AnyScan | OperatorScan,
  settings: ReconstructSettings = {},
  options: ComputeOptions & Kept & { truncated?: boolean; negative?: boolean } = {},
): Promise<Reconstruction> {
  if (typeof scan !== 'object' || !scan) {
    throw new InputError(`The scan must be an object with a sinogram, but is ${quote(scan)}.`);
  }
  validate(optionsSchema, options, 'Options');
  const implied = withImpliedTerm(settings, scan);
  const split = splitSettings(implied);
  if ('operator' in scan) return reconstructWithOperators(scan, settings, split, options);
  if ('backprojector' in scan)
    throw new InputError('A scan with its own backprojector needs its own operator too.');
  const geometry = parseAnyGeometry(scan.geometry);
  const data = checked(scan, sinogramLength(geometry), geometry.bins, imageLength(geometry));
  const { truncated, negative } = options;
  if (split.side.method === 'fbp' && !isVolume(geometry)) {
    return resultOf(() => startFbp({ ...data, geometry }, split, negative), options);
  }
  const prepared = prepareScan({ ...data, geometry }, { truncated, negative });
  const signed = withSign(implied, prepared.negative ?? false);
  signed.warnings.forEach((warning) => options.onWarning?.(warning));
  const result = await reconstructPrepared(prepared, splitSettings(signed.settings), options);
  return { ...result, warnings: [...signed.warnings, ...result.warnings] };
}

export async function reconstructPrepared(
  prepared: PreparedScan<AnyGeometry>,
  settings: RunSettings,
  options: ComputeOptions & Kept,
): Promise<Reconstruction> {
  if (options.reconstructor) return solve(options.reconstructor, prepared, settings, options);
  const reconstructor = reconstructorOn(options);
  return solve(reconstructor, prepared, settings, options).finally(() => reconstructor.dispose());
}

export function reconstructorOn({ threads = 1, spawn, engine }: Resources): Reconstructor {
  return new Reconstructor((geometry) => ({
    threads: usefulThreads(geometry, threads),
    spawn,
    engine,
  }));
}

function reconstructWithOperators(
  scan: OperatorScan,
  { projector, backprojector }: ReconstructSettings,
  settings: RunSettings,
  options: ComputeOptions,
) {
  const named =
    projector ?? (backprojector === 'exact' || backprojector === 'own' ? undefined : backprojector);
  if (named) {
    throw new InputError(
      `Settings: ${quote(named)} names a built-in projector, but this scan brings its own operator. Pass the projector that you want, from createProjector, in the scan.`,
    );
  }
  return resultOf(() => {
    const { system, warnings, followsGeometry } = operatorSystem(
      scan,
      backprojector === 'exact',
      settings.side.blend,
    );
    if (METHODS[settings.side.method].direct && system.geometry && !followsGeometry) {
      warnings.push('FBP has the geometry’s conventions, and the operator seems to have others.');
    }
    const observed = { ...observe(scan, system, followsGeometry), warnings };
    return startRun(setUp(observed, system, settings.model), system, settings, {
      signal: options.signal,
    });
  }, options);
}

function observe(
  scan: Measurements,
  { geometry, sampling, projector, back }: ImagingSystem,
  followsGeometry: boolean,
): Omit<Observed, 'warnings'> {
  const given = checked(scan, projector.rows, sampling.viewLength, projector.columns);
  if (geometry && followsGeometry)
    return onGrid(prepareScan({ ...given, geometry }), false).observed;
  const data = { ...given, sinogram: fillMasked(given, sampling.viewLength) };
  const statistics = operatorStatistics(data, projector, back, sampling);
  return { data, statistics, sampling, start: () => statistics.start, crop: (image) => image };
}

/** Ray weights ask for the weighted data term, and no other would use them. */
export function withImpliedTerm(
  settings: ReconstructSettings,
  { rayWeights }: Measurements,
): ReconstructSettings {
  return rayWeights ? { ...settings, dataTerm: settings.dataTerm ?? 'weighted' } : settings;
}

/** The data alone, in the array types that the solvers take. */
function checked(
  scan: Measurements,
  rays: number,
  viewLength: number,
  pixels: number,
): Measurements {
  const { sinogram, mask, rayWeights, exposure, truth } = scan;
  if (!sinogram) throw new InputError('The scan has no “sinogram”.');
  checkMeasurements(scan, rays, viewLength);
  if (truth) {
    checkLength('The truth', truth, pixels);
    checkFinite('The truth', truth, pixels);
  }
  const floats = (values: ArrayLike<number>) =>
    values instanceof Float32Array ? values : Float32Array.from(values);
  return {
    sinogram: floats(sinogram),
    mask: mask && new Uint8Array(mask),
    rayWeights: rayWeights && floats(rayWeights).map((w, i) => (mask && !mask[i] ? 0 : w)),
    exposure,
    truth: truth && floats(truth),
  };
}
