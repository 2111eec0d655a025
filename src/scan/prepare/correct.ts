/** From one stored slice to its sinogram, by what was decided for the stack. */
import type { StoredSlice } from '../storedSlices.ts';
import { toEmissionCounts } from './emission.ts';
import { toLineIntegrals, type Correction, type Prepared } from './lineIntegrals.ts';
import type { Survey } from './survey.ts';

export function correctSlice(
  { raw, rayWeights, ...references }: StoredSlice & Pick<Correction, 'rayWeights'>,
  decided: Survey & Pick<Correction, 'anglesDeg' | 'zeroAir' | 'volume'>,
): Prepared {
  const correct = decided.kind === 'emission' ? toEmissionCounts : toLineIntegrals;
  const result = correct(raw, { ...decided, rayWeights, ...(decided.useReferences && references) });
  return { ...result, rayWeights, warnings: [...decided.warnings, ...result.warnings] };
}
