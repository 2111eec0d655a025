import { angularCoverage } from '../core/fbp/viewWeights.ts';
import type { Geometry } from '../core/geometry.ts';
import type { Plan } from './files/plan.ts';
import { brief, type Findings } from './findings.ts';
import { doubt, fault, note, type ScanWarning } from './warnings.ts';

/** What is allowed, but more often a slip than meant. */
export function geometryWarnings(
  plan: Plan,
  geometry: Geometry,
  findings: Findings,
): ScanWarning[] {
  const warnings: ScanWarning[] = [];
  const { columns, slices } = plan.area;
  const centre = findings.centre.value;
  if (centre < 0 || centre > columns - 1) {
    warnings.push(
      fault(
        `The centre, ${brief(centre)}, is off the detector, whose columns run from 0 to ${columns - 1}.`,
        { label: 'Search for it', options: { centre: 'auto' } },
      ),
    );
  }
  const { minDeg, maxDeg, count } = findings.angles.value;
  if (!plan.geometry && count > 1 && maxDeg - minDeg < 7) {
    warnings.push(
      fault(`The angles span only ${brief(maxDeg - minDeg)}°. They may be radians.`, {
        label: 'Take radians',
        options: { angleUnit: 'radians' },
      }),
    );
  } else if (!plan.geometry) {
    const missing = angularCoverage(geometry.anglesDeg, 180).wedges.reduce(
      (sum, w) => sum + w.lengthDeg,
      0,
    );
    if (missing > 10) {
      warnings.push(
        note(
          `The views cover only ${Math.round(180 - missing)}° of the half turn, so edges along the missing directions are blurred.`,
        ),
      );
    }
  }
  // With the detector through the axis, the distance is a count of bins.
  const magnifies = geometry.beam === 'fan' && geometry.sourceDetector > geometry.sourceOrigin;
  if (magnifies && findings.binSize.origin === 'assumed') {
    warnings.push(
      doubt(
        `The bin size is not known and is taken as ${brief(findings.binSize.value)}. The fan is wrong unless the distances are in the same unit: give the bin size.`,
      ),
    );
  }
  const centreRow = findings.centreRow?.value ?? 0;
  if (centreRow < -0.5 || centreRow > slices - 0.5) {
    warnings.push(
      doubt(
        `The source’s plane, at row ${brief(centreRow)}, is off the detector, whose rows run from 0 to ${slices - 1}.`,
      ),
    );
  }
  return warnings;
}

/** For one row that is taken by itself. */
export function flatFanNote({ beam, slice }: Findings, centreRow: number): ScanWarning[] {
  if (beam.value === 'parallel' || Math.abs(slice.value - centreRow) <= 1) return [];
  return [
    note(
      `This row is treated as a flat fan. In a cone beam that is exact only in the source’s plane, at row ${brief(centreRow)}; the volume has no such error.`,
    ),
  ];
}
