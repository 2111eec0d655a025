import { finding, given } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import type { Beam } from '../scanBeam.ts';
import { settleCentre } from '../settleCentre.ts';
import type { SliceStack } from '../stack.ts';
import type { ScanWarning } from '../warnings.ts';

export async function settleAxis(stack: SliceStack, options: ScanOptions, beam: Beam) {
  const roll =
    typeof options.roll === 'number'
      ? given(options.roll)
      : finding(0, 'assumed', 'It is not searched for.');
  return { centre: await settleCentre(stack, options, beam), roll, warnings: [] as ScanWarning[] };
}
