/** x ≥ 0 is the default, but not for an object that is negative. */
import { DATA_TERMS } from '../core/models/dataTerms/table.ts';
import { METHODS } from './methods/table.ts';
import { splitSettings, type ReconstructSettings } from './settings.ts';

export const NEGATIVE_ALLOWED = 'Much of the object is negative, so x ≥ 0 is not assumed.';
export const NEGATIVE_FORBIDDEN =
  'Much of the object is negative, and x ≥ 0 sets that part to zero. Allow negative values to see it.';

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
