import { InputError, quote } from '../core/errors.ts';
import type { Centre } from './centre/findCentre.ts';
import { finding, given, type Finding, type Findings } from './findings.ts';
import { preparationOf, type ScanOptions } from './options.ts';
import { overflowsImage } from './padGrid.ts';
import { keptRows, reduce } from './prepare/reduce.ts';
import type { LoadedScan } from './reader.ts';
import {
  buildGeometry,
  checkBeam,
  findBeam,
  geometryWarnings,
  statedCentre,
  type Beam,
} from './scanGeometry.ts';
import type { SliceStack } from './stack.ts';
import { ranked } from './warnings.ts';

export function pickSlice(slices: number, slice: number | undefined): Finding<number> {
  if (slice === undefined) {
    return slices > 1
      ? finding(slices >> 1, 'assumed', `It is the middle of ${slices} slices.`)
      : finding(0, 'file', 'There is only one.');
  }
  if (slice >= slices) {
    const range = slices > 1 ? `slices 0 to ${slices - 1}` : 'only slice 0';
    throw new InputError(`There is no slice ${slice}: the scan has ${range}.`);
  }
  return given(slice);
}

export async function loadSlice(stack: SliceStack, options: ScanOptions): Promise<LoadedScan> {
  const { plan } = stack;
  const { slices, columns } = plan.cube;
  const { values, reverse = false } = options;
  const slice = pickSlice(slices, options.slice);
  const rows = keptRows(stack.order, options);
  const beam = findBeam(plan, options);
  checkBeam(beam);

  const kind = await stack.kind(values);
  const centre = await settleCentre(stack, options, beam);
  const prepared = await stack.prepared(slice.value, preparationOf(options));
  const { mask, ends, warnings } = prepared;
  const rayWeights = await stack.rayWeights(slice.value);
  if (rayWeights && !rayWeights.some(Boolean) && slices === 1) {
    throw new InputError(
      `The ray weights ${quote(options.rayWeights)} are all 0, which leaves no data.`,
    );
  }
  if (mask && !mask.includes(1) && slices === 1) {
    throw new InputError(
      `None of the ${mask.length} values is usable as ${kind.finding.value.replace('-', ' ')}. Check the dataset, the kind of values, the flat and the dark.`,
    );
  }
  const data = reduce(prepared, rayWeights, rows, options);
  // Subtracted from zero, so that no angle becomes −0.
  const anglesDeg = rows.map((row) => (reverse ? 0 - stack.anglesDeg[row] : stack.anglesDeg[row]));
  const { geometry, size, pixelSize } = buildGeometry(
    plan,
    options,
    beam,
    centre.finding.value,
    anglesDeg,
  );
  const findings: Findings = {
    ...plan.findings,
    slice,
    values: kind.finding,
    ...beam,
    centre: centre.finding,
    size,
    pixelSize,
  };
  const scan = { geometry, ...data };
  // By default the image spans the detector, and whatever the views hold fits in it.
  const zoomed = options.size && options.pixelSize;
  return {
    scan,
    findings: structuredClone(findings),
    ...ranked([
      ...plan.warnings,
      ...kind.warnings,
      ...warnings,
      ...centre.warnings,
      ...geometryWarnings(plan, geometry, findings),
    ]),
    negative: prepared.negative ?? false,
    truncatedViews: ends.truncated,
    truncated: !plan.geometry && (ends.truncated || Boolean(zoomed && overflowsImage(scan))),
    slices,
    views: stack.order.length,
    columns,
  };
}

async function settleCentre(
  stack: SliceStack,
  options: ScanOptions,
  beam: Beam,
): Promise<Omit<Centre, 'reliable'>> {
  const known = statedCentre(stack.plan, options);
  if (known) return { finding: known, warnings: [] };
  const slope = beam.sourceDetector ? beam.binSize.value / beam.sourceDetector.value : 0;
  const found = await stack.centre(preparationOf(options), slope, options.reverse ?? false);
  if (found.finding.origin !== 'assumed' || !stack.plan.metadata.helsinki) return found;
  const reason = 'The format keeps the axis in the middle of the detector.';
  return { finding: finding(found.finding.value, 'file', reason), warnings: [] };
}
