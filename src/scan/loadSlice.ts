import { InputError, quote } from '../core/errors.ts';
import type { Span } from '../io/dataFile.ts';
import { finding, given, type Finding, type Findings } from './findings.ts';
import { geometryWarnings } from './geometryWarnings.ts';
import { offsetScanWarnings, seesWholeObject } from './offsetScan.ts';
import { preparationOf, type ScanOptions } from './options.ts';
import { overflowsImage } from './padGrid.ts';
import { keptRows, reduce } from './prepare/reduce.ts';
import type { LoadedScan } from './reader.ts';
import type { CheckedReading } from './reading/checkReading.ts';
import { buildGeometry, checkBeam, findBeam } from './scanGeometry.ts';
import { settleCentre } from './settleCentre.ts';
import type { SliceStack } from './stack.ts';
import { ranked } from './warnings.ts';

/** Slices keep their numbers when rows are cropped. */
export function pickSlice([first, end]: Span, slice: number | undefined): Finding<number> {
  const count = end - first;
  if (slice === undefined) {
    return count > 1
      ? finding(first + (count >> 1), 'assumed', `It is the middle of ${count} slices.`)
      : finding(first, 'file', 'There is only one.');
  }
  if (slice < first || slice >= end) {
    const range = count > 1 ? `slices ${first} to ${end - 1}` : `only slice ${first}`;
    throw new InputError(`There is no slice ${slice}: the scan has ${range}.`);
  }
  return given(slice);
}

/** `options` and `stack` already hold what `reading` has taken. */
export async function loadSlice(
  stack: SliceStack,
  options: ScanOptions,
  reading: CheckedReading,
): Promise<LoadedScan> {
  const { plan } = stack;
  const { slices, columns, kept } = plan.area;
  const { values, reverse = false } = options;
  const slice = pickSlice(kept.rows, options.slice);
  const keptSlice = slice.value - kept.rows[0];
  const rows = keptRows(stack.order, options);
  const beam = findBeam(plan, options);
  checkBeam(beam);

  const kind = await stack.kind(values);
  const centre = await settleCentre(stack, options, beam);
  const prepared = await stack.prepared(keptSlice, preparationOf(options));
  const { mask, ends, warnings } = prepared;
  const rayWeights = await stack.rayWeights(keptSlice);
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
  const data = reduce(prepared, rows, options);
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
    ...('reverse' in reading.taken && { reverse: given(reverse) }),
    slice,
    values: kind.finding,
    ...beam,
    centre: centre.finding,
    size,
    pixelSize,
  };
  for (const [name, reason] of Object.entries(reading.reasons) as [keyof Findings, string][]) {
    if (findings[name])
      Object.assign(findings, { [name]: finding(findings[name].value, 'inferred', reason) });
  }
  const scan = { geometry, ...data };
  // By default the image spans the detector, and whatever the views hold fits in it.
  const zoomed = options.size && options.pixelSize;
  return {
    scan,
    findings: structuredClone(findings),
    ...ranked(
      [
        ...reading.warnings,
        ...plan.warnings,
        ...kind.warnings,
        ...warnings.filter((one) => one !== ends.warning || !seesWholeObject(scan)),
        ...(plan.geometry ? [] : offsetScanWarnings(scan)),
        ...centre.warnings,
        ...geometryWarnings(plan, geometry, findings),
      ],
      options,
    ),
    negative: prepared.negative ?? false,
    truncatedViews: ends.truncated,
    truncated: !plan.geometry && (ends.truncated || Boolean(zoomed && overflowsImage(scan))),
    slices,
    views: stack.order.length,
    columns,
  };
}
