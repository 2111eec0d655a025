/** What a slice and a volume share: the geometry seen from above, the findings, and their warnings. */
import { finding, given, type Findings } from './findings.ts';
import { geometryWarnings } from './geometryWarnings.ts';
import type { ScanOptions } from './options.ts';
import { keptRows } from './prepare/reduce.ts';
import type { CheckedReading } from './reading/checkReading.ts';
import type { Beam } from './scanBeam.ts';
import { buildGeometry } from './scanGeometry.ts';
import type { SettledCentre } from './settleCentre.ts';
import type { SliceStack } from './stack.ts';

interface Settled extends Pick<Findings, 'slice' | 'rowSize' | 'centreRow' | 'roll'> {
  beam: Beam;
  centre: SettledCentre;
}

export async function layOut(
  stack: SliceStack,
  options: ScanOptions,
  reading: CheckedReading,
  { beam, centre, slice, ...ofRows }: Settled,
) {
  const { plan } = stack;
  const { reverse = false } = options;
  const kind = await stack.kind(options.values);
  // Subtracted from zero, so that no angle becomes −0.
  const anglesDeg = keptRows(stack.order, options).map((view) =>
    reverse ? 0 - stack.anglesDeg[view] : stack.anglesDeg[view],
  );
  const { geometry, ...grid } = buildGeometry(plan, options, beam, centre.finding.value, anglesDeg);
  const findings: Findings = {
    ...plan.findings,
    ...('reverse' in reading.taken && { reverse: given(reverse) }),
    slice,
    values: kind.finding,
    ...beam,
    centre: centre.finding,
    ...ofRows,
    ...grid,
  };
  for (const [name, reason] of Object.entries(reading.reasons) as [keyof Findings, string][]) {
    if (findings[name])
      Object.assign(findings, { [name]: finding(findings[name].value, 'inferred', reason) });
  }
  return {
    geometry,
    findings: structuredClone(findings),
    ofReading: [...reading.warnings, ...plan.warnings, ...kind.warnings],
    ofGeometry: [...centre.warnings, ...geometryWarnings(plan, geometry, findings)],
  };
}
