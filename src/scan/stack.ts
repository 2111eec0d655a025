/** The slices of one plan, and what is decided once for all of them. */
import { findCentre, type Centre } from './centre/findCentre.ts';
import type { Plan } from './files/plan.ts';
import { remember } from './memo.ts';
import { isIntensity, type Preparation, type ScanOptions } from './options.ts';
import { alignedNote, findShifts, jitterWarnings } from './prepare/align.ts';
import { findBorders, litPart } from './prepare/borders.ts';
import { correctSlice } from './prepare/correct.ts';
import { raiseToZero } from './prepare/emission.ts';
import type { OfVolume, Prepared } from './prepare/lineIntegrals.ts';
import { showsNegative } from './prepare/negative.ts';
import { removeRings } from './prepare/rings.ts';
import { shiftColumns, shiftRows } from './prepare/shift.ts';
import { survey } from './prepare/survey.ts';
import { valueKind } from './prepare/valueKind.ts';
import { storedSlices } from './storedSlices.ts';

/** In how many slices the centre is sought. */
const CENTRE_TRIES = 3;

export type SliceStack = ReturnType<typeof createStack>;

type ForSlice = Preparation & { volume?: OfVolume };

/**
 * Whatever is decided from the data comes from slices that the files alone decide, so that any
 * range of slices gives the same result as the whole. Each stage keeps its last result.
 */
export function createStack(plan: Plan) {
  const { area, cube, metadata } = plan;
  const stored = storedSlices(plan);
  const { anglesDeg, measured, rayWeights, slicesWithObject, typicalSlice } = stored;
  const hasGeometry = plan.geometry !== undefined;

  /** Shaded borders are looked for first, as they would pass for the empty ends of line integrals. */
  const firstLook = remember(async () => {
    const slice = await stored.screened(await typicalSlice());
    return { ...slice, borders: findBorders(slice) };
  });

  const kind = remember(async (option: ScanOptions['values']) => {
    const { raw, flat, dark, borders } = await firstLook();
    const integers = /int/.test(plan.data.dtype);
    const hasDark = dark !== undefined;
    const clues = { option, flat, hasDark, integers, hasGeometry, anglesDeg, metadata };
    const lit = litPart(raw, borders);
    const found = valueKind(lit, clues);
    // Only intensities have a shade.
    return lit === raw || isIntensity(found.finding.value) ? found : valueKind(raw, clues);
  });

  const surveyed = remember(async (options: Preparation) =>
    survey(await firstLook(), await kind(options.values), { anglesDeg, hasGeometry }, options),
  );

  const corrected = remember(async (slice: number, options: ForSlice) => {
    const data = {
      ...(await measured(slice, options.keepZingers)),
      rayWeights: await rayWeights(slice),
    };
    const decided = await surveyed(deciding(options));
    const { zeroAir, volume } = options;
    return correctSlice(data, { ...decided, anglesDeg, zeroAir, volume });
  });

  /** With the sample moved back to where it would be without the shifts that the file states. */
  const steadied = remember(async (slice: number, options: ForSlice) => {
    const { columns, rows } = stored.shifts;
    const read = (row: number) => corrected(row, options);
    const level = await (rows ? shiftRows(read, slice, cube.slices, rows) : read(slice));
    return columns ? shiftColumns(level, columns) : level;
  });

  /** What the corrected views show of the object and of its movement. */
  const judged = remember(async (options: Preparation, align: boolean) => {
    const slice = await steadied(await typicalSlice(), options);
    const views = { plane: slice.plane, anglesDeg, cut: slice.ends.cut };
    const shifts = align ? findShifts(views) : undefined;
    return {
      negative: showsNegative(slice),
      shifts,
      warnings: align ? [alignedNote(shifts)] : jitterWarnings(views),
    };
  });

  async function aligned(slice: number, options: ForSlice): Promise<Prepared> {
    const { negative, shifts, warnings } = await judged(deciding(options), options.align ?? false);
    const still = await steadied(slice, {
      ...deciding(options),
      zeroAir: options.zeroAir || undefined,
      volume: options.volume,
    });
    const result = shifts ? shiftColumns(still, shifts) : still;
    return { ...result, negative, warnings: [...result.warnings, ...warnings] };
  }

  const prepared = remember(async (slice: number, options: ForSlice): Promise<Prepared> => {
    const result = await aligned(slice, options);
    if (!options.removeRings) return result;
    const plane = removeRings(result.plane);
    if (result.kind === 'emission') raiseToZero(plane);
    return { ...result, plane };
  });

  const centreFor = remember(
    async (options: Preparation, slope: number, reverse: boolean): Promise<Centre> => {
      const signed = reverse ? anglesDeg.map((angle) => -angle) : anglesDeg;
      const found: Centre[] = [];
      for await (const slice of slicesWithObject()) {
        const { plane, ends } = await aligned(slice, options);
        const result = findCentre({ plane, anglesDeg: signed, slope, cut: ends.cut, area });
        if (cube.slices > 1 && result.finding.origin === 'inferred') {
          result.finding.reason = result.finding.reason.replace(
            /\.$/,
            `, in slice ${area.kept.rows[0] + slice}.`,
          );
        }
        if (result.reliable) return result;
        if (found.push(result) === CENTRE_TRIES) break;
      }
      return found.find(({ finding }) => finding.origin === 'inferred') ?? found[0];
    },
  );
  const centre = (options: Preparation, slope: number, reverse: boolean) =>
    centreFor({ ...deciding(options), align: options.align }, slope, reverse);

  /** A slice that shows the object, corrected but not aligned: what a reading is checked against. */
  const typical = remember(async (values: ScanOptions['values']) =>
    steadied(await typicalSlice(), { values }),
  );

  /** What holds for every slice. */
  async function decisions(options: Preparation) {
    const { shifts } = await judged(deciding(options), options.align ?? false);
    return { ...(await surveyed(deciding(options))), jitter: shifts };
  }

  return { ...stored, plan, typical, kind, decisions, prepared, centre };
}

/** The options that bear on what is decided for the whole stack. */
function deciding({ values, keepZingers, keepBorders, offset, slab }: Preparation): Preparation {
  return { values, keepZingers, keepBorders, offset, slab };
}
