/** Checks how a scan is read against its data. What nobody stated is mended; the rest gets a warning. */
import { quantile } from '../../core/vector.ts';
import type { Findings } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import { mean, viewOf } from '../prepare/plane.ts';
import { findBeam, missingDistances, slopeOf } from '../scanBeam.ts';
import type { SliceStack } from '../stack.ts';
import { doubt, fault, type ScanWarning } from '../warnings.ts';
import { bestReading } from './bestReading.ts';
import { changesOf } from './changes.ts';

export interface CheckedReading {
  /** To go over the user's options. */
  taken: ScanOptions;
  /** Why, for each finding that they settle. */
  reasons: Partial<Record<keyof Findings, string>>;
  warnings: ScanWarning[];
}

export const UNCHANGED: CheckedReading = { taken: {}, reasons: {}, warnings: [] };

export async function checkReading(
  stack: SliceStack,
  options: ScanOptions,
  stackWith: (changes: ScanOptions) => Promise<SliceStack>,
): Promise<CheckedReading> {
  const beam = findBeam(stack.plan, options);
  if (missingDistances(beam).length > 0) return UNCHANGED;
  const slope = slopeOf(beam) * (options.reverse ? -1 : 1);
  const reading = await bestReading(stack, { values: options.values, slope, stackWith });
  const aboutRays = !reading.data && (reading.range ?? reading.slope) !== undefined;
  if (aboutRays && beam.beam.value === 'cone' && !(await isFlatFan(stack, options)))
    return UNCHANGED;
  const changes = changesOf(reading, { plan: stack.plan, options, beam });
  if (changes.length === 0) return UNCHANGED;

  const evidence = changes.map((change) => change.evidence).join(' ');
  const merged = (part: 'options' | 'before'): ScanOptions =>
    Object.assign({}, ...changes.map((change) => change[part]));
  // A whole geometry comes with a problem that is to be solved as it was stated.
  if (stack.plan.geometry ?? changes.some(({ stated }) => stated)) {
    const label = `Take ${changes.map(({ name }) => name).join(' and ')}`;
    const warning = fault(`${evidence} As the scan is read now, the slice is probably wrong.`, {
      label,
      options: merged('options'),
    });
    return { ...UNCHANGED, warnings: [warning] };
  }
  const taken = merged('options');
  const reasons = changes.flatMap((change) =>
    Object.keys(change.options).map((key) => [key, change.evidence]),
  );
  const undo = { label: 'Undo that', options: merged('before') };
  return {
    taken,
    reasons: Object.fromEntries(reasons),
    warnings: [doubt(`${evidence} Nothing said otherwise, so the scan is read that way.`, undo)],
  };
}

/**
 * Only in the source's plane do a cone's rays stay in one slice. And a row that grazes the object
 * has it in some views only, which no reading explains.
 */
async function isFlatFan(stack: SliceStack, { values }: ScanOptions): Promise<boolean> {
  if ((await stack.typicalSlice()) !== stack.plan.planeSlice) return false;
  const { plane } = await stack.typical(values);
  const masses = Array.from({ length: plane.views }, (_, view) =>
    Math.abs(mean(viewOf(plane, view))),
  );
  return quantile(masses, 0.1) > 0.5 * quantile(masses, 0.9);
}
