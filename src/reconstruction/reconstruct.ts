import { InputError } from '../core/errors.ts';
import { imageLength, sinogramLength } from '../core/geometry.ts';
import { checkLength } from '../core/operators/operator.ts';
import { parseGeometry } from '../core/parseGeometry.ts';
import type { Scan } from '../core/scan.ts';
import { prepareScan, type PreparedScan } from './preparedScan.ts';
import { Reconstructor } from './reconstructor.ts';
import { usefulThreads, type Resources } from './scannerSystem.ts';
import { splitSettings, type ReconstructSettings, type RunSettings } from './settings.ts';
import { solve, type Reconstruction, type SolveOptions } from './solve.ts';

export type ComputeOptions = Resources & Pick<SolveOptions, 'onProgress' | 'onWarning' | 'signal'>;

export async function reconstruct(
  scan: Scan,
  settings: ReconstructSettings = {},
  options: ComputeOptions & { truncated?: boolean } = {},
): Promise<Reconstruction> {
  const split = splitSettings(settings);
  checkScan(scan);
  return reconstructPrepared(prepareScan(scan, { truncated: options.truncated }), split, options);
}

export async function reconstructPrepared(
  prepared: PreparedScan,
  settings: RunSettings,
  options: ComputeOptions,
) {
  const { threads = 1, spawn, engine } = options;
  const reconstructor = new Reconstructor((geometry) => ({
    threads: usefulThreads(geometry, threads),
    spawn,
    engine,
  }));
  return solve(reconstructor, prepared, settings, options).finally(() => reconstructor.dispose());
}

function checkScan({ geometry, sinogram, mask, truth }: Scan): void {
  parseGeometry(geometry);
  checkLength('The sinogram', sinogram, sinogramLength(geometry));
  if (mask) checkLength('The mask', mask, sinogram.length);
  if (truth) checkLength('The truth', truth, imageLength(geometry));
  checkFinite('The sinogram', sinogram, geometry.bins);
}

export function checkFinite(what: string, values: Float32Array, width: number): void {
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  throw new InputError(
    `${what} holds ${values[at]} in row ${Math.floor(at / width)}, column ${at % width}.`,
  );
}
