import { InputError, quote } from '../core/errors.ts';
import type { Span } from '../io/dataFile.ts';
import { finding, given, type Finding } from './findings.ts';
import { flatFanNote } from './geometryWarnings.ts';
import { layOut } from './layOut.ts';
import { offsetScanWarnings, seesWholeObject } from './offsetScan.ts';
import { preparationOf, type ScanOptions } from './options.ts';
import { overflowsImage } from './padGrid.ts';
import { keptRows, reduce } from './prepare/reduce.ts';
import { rollOf, unrolledRow } from './prepare/roll.ts';
import type { LoadedScan } from './reader.ts';
import type { CheckedReading } from './reading/checkReading.ts';
import { checkBeam, findBeam, findRows } from './scanBeam.ts';
import { settleCentre } from './settleCentre.ts';
import type { SliceStack } from './stack.ts';
import { ranked } from './warnings.ts';

/** Slices keep their numbers when rows are cropped. `planeSlice` counts from the first. */
export function pickSlice(
  [first, end]: Span,
  slice: number | undefined,
  planeSlice?: number,
): Finding<number> {
  const count = end - first;
  if (slice === undefined) {
    if (count > 1 && planeSlice !== undefined)
      return finding(
        first + planeSlice,
        'assumed',
        `Of ${count} rows, it is that in the source’s plane.`,
      );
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
  const slice = pickSlice(kept.rows, options.slice, plan.planeSlice);
  const keptSlice = slice.value - kept.rows[0];
  const views = keptRows(stack.order, options);
  const beam = findBeam(plan, options);
  checkBeam(beam);

  const kind = (await stack.kind(options.values)).finding.value;
  const centre = await settleCentre(stack, options, beam);
  const read = (row: number) => stack.prepared(row, preparationOf(options));
  const prepared = await read(keptSlice);
  const { mask, ends, warnings } = prepared;
  const rayWeights = await stack.rayWeights(keptSlice);
  if (rayWeights && !rayWeights.some(Boolean) && slices === 1) {
    throw new InputError(
      `The ray weights ${quote(options.rayWeights)} are all 0, which leaves no data.`,
    );
  }
  if (mask && !mask.includes(1) && slices === 1) {
    throw new InputError(
      `None of the ${mask.length} values is usable as ${kind.replace('-', ' ')}. Check the dataset, the kind of values, the flat and the dark.`,
    );
  }
  let data = reduce(prepared, views, options);
  const rows = findRows(plan, options, beam);
  const roll = typeof options.roll === 'number' ? given(options.roll) : undefined;
  const ofRows = { ...((beam.beam.value === 'cone' || roll) && rows), ...(roll && { roll }) };
  const laid = await layOut(stack, options, reading, { beam, centre, slice, ...ofRows });
  const { geometry, findings } = laid;
  const rolled = rollOf(plan, findings, [1, options.binning ?? 1]);
  if (rolled)
    data = await unrolledRow(
      async (row) => reduce(await read(row), views, options),
      keptSlice,
      rolled,
    );
  const scan = { geometry, ...data };
  // By default the image spans the detector, and whatever the views hold fits in it.
  const zoomed = options.size && options.pixelSize;
  return {
    scan,
    findings,
    ...ranked(
      [
        ...laid.ofReading,
        ...warnings.filter((one) => one !== ends.warning || !seesWholeObject(scan)),
        ...(plan.geometry ? [] : offsetScanWarnings(scan)),
        ...laid.ofGeometry,
        ...flatFanNote(findings, rows.centreRow.value),
      ],
      options,
    ),
    typicalSlice: kept.rows[0] + (await stack.typicalSlice()),
    negative: prepared.negative ?? false,
    truncatedViews: ends.truncated,
    truncated: !plan.geometry && (ends.truncated || Boolean(zoomed && overflowsImage(scan))),
    slices,
    views: stack.order.length,
    columns,
  };
}
