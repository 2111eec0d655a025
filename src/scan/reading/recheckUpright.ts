/** A row of a rolled detector cuts the object aslant, which can pass for a wrong fan or wrong angles. */
import { uprightRow } from '../centre/centreInRow.ts';
import type { ScanOptions } from '../options.ts';
import type { Pose } from '../prepare/roll.ts';
import type { SliceStack } from '../stack.ts';
import type { Stages } from '../stages.ts';
import { checkReading, UNCHANGED, type CheckedReading } from './checkReading.ts';

/** Withdraws the warnings of a reading that changed nothing, if the upright row gives no cause for them. */
export async function recheckUpright(
  stages: Stages,
  { stack, options, reading }: { stack: SliceStack; options: ScanOptions; reading: CheckedReading },
  pose: Pose,
): Promise<CheckedReading> {
  if (reading.warnings.length === 0 || Object.keys(reading.taken).length > 0) return reading;
  const row = await uprightRow(stack, { values: options.values }, pose);
  const again = await checkReading({ ...stack, typical: async () => row }, options, (changes) =>
    stages.stack({ ...options, ...changes }),
  );
  return again === UNCHANGED ? again : reading;
}
