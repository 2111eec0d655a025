/** x ≥ 0 is the default, but not for an object that is negative. */
import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import type { MethodRow, Task } from './methods/method.ts';
import { METHODS } from './methods/table.ts';
import { splitSettings, type ReconstructSettings } from './settings.ts';

export const NEGATIVE_ALLOWED = 'Much of the object is negative, so x ≥ 0 is not assumed.';

/** The settings with the sign settled, and a word on it where that changes the result. */
export function withSign(
  settings: ReconstructSettings,
  negative: boolean,
): { settings: ReconstructSettings; warnings: string[] } {
  if (!negative || settings.nonnegative !== undefined) return { settings, warnings: [] };
  const { model, side } = splitSettings(settings);
  const matters =
    METHODS[side.method].uses.includes('nonnegative') && !DATA_TERMS[model.dataTerm].nonnegative;
  return matters
    ? { settings: { ...settings, nonnegative: false }, warnings: [NEGATIVE_ALLOWED] }
    : { settings, warnings: [] };
}

/** For a run that keeps x ≥ 0 on data that does not bear it out. */
export function signWarnings(
  { data, scale, weights }: Task,
  method: MethodRow,
  negative?: boolean,
): string[] {
  if (!weights.nonnegative || !method.uses.includes('nonnegative')) return [];
  if (!negative && !(method.variational && isLargelyNegative(data.sinogram, scale.noise)))
    return [];
  return [
    'Many line integrals are clearly negative, which no image with x ≥ 0 explains. Check the flat, or allow negative values.',
  ];
}

/** Whether what lies below zero by more than noise is over a twentieth of the data. */
function isLargelyNegative(sinogram: Float32Array, noise: number): boolean {
  let [negative, all] = [0, 0];
  for (let i = 0; i < sinogram.length; i++) {
    all += Math.abs(sinogram[i]);
    if (sinogram[i] < -3 * noise) negative -= sinogram[i];
  }
  return negative > all / 20;
}
