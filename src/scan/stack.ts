/** The slices of one plan, and what is decided once for all of them. */
import { findCentre, type Centre } from './centre/findCentre.ts';
import type { Plan } from './files/plan.ts';
import { readRayWeights } from './files/rayWeights.ts';
import { meanFrame } from './files/references.ts';
import { remember } from './memo.ts';
import type { Preparation, ScanOptions } from './options.ts';
import { raiseToZero, toEmissionCounts } from './prepare/emission.ts';
import { toLineIntegrals, type Prepared } from './prepare/lineIntegrals.ts';
import { binColumns, pickViews, sortedViews, spread, type Plane } from './prepare/plane.ts';
import { removeRings } from './prepare/rings.ts';
import { valueKind } from './prepare/valueKind.ts';

/** How many slices are looked at for an object, and in how many of those the centre is sought. */
const PROBES = 31;
const CENTRE_TRIES = 3;

export type SliceStack = ReturnType<typeof createStack>;

/**
 * The kind of values and the centre come from slices that the files alone decide, so that any
 * range of slices gives the same result as the whole. Each stage keeps its last result.
 */
export function createStack(plan: Plan) {
  const { cube } = plan;
  const order = sortedViews(plan.anglesDeg);
  const anglesDeg = order.map((view) => plan.anglesDeg[view]);
  const rows = order.map((view) => plan.frames[view]);

  const measured = remember(async (slice: number) => ({
    raw: pickViews({ ...cube, values: await cube.read(slice) }, rows),
    flat: await meanFrame(plan.flat, slice),
    dark: await meanFrame(plan.dark, slice),
  }));

  const rayWeights = remember(
    async (slice: number) => plan.rayWeights && readRayWeights(plan.rayWeights, slice, rows),
  );

  const probes = probeOrder(cube.slices);
  const occupied = new Map<number, boolean>();
  /** The slices that show an object, from the middle outwards; the middle one if none does. */
  async function* slicesWithObject() {
    for (const slice of cube.slices > 1 ? probes : []) {
      if (!occupied.has(slice)) occupied.set(slice, showsObject((await measured(slice)).raw));
      if (occupied.get(slice)) yield slice;
    }
    if (![...occupied.values()].includes(true)) yield probes[0];
  }

  const kind = remember(async (option: ScanOptions['values']) => {
    const { value: slice } = await slicesWithObject().next();
    const { raw, flat, dark } = await measured(slice ?? probes[0]);
    return valueKind(raw, {
      option,
      flat,
      hasDark: dark !== undefined,
      integers: /int/.test(plan.data.dtype),
      hasGeometry: plan.geometry !== undefined,
      helsinki: plan.metadata.helsinki ?? false,
    });
  });

  const corrected = remember(
    async (slice: number, values: ScanOptions['values'], zeroAir: boolean) => {
      const { finding, useReferences } = await kind(values);
      const { raw, ...references } = await measured(slice);
      const correct = finding.value === 'emission' ? toEmissionCounts : toLineIntegrals;
      return correct(raw, {
        kind: finding.value,
        zeroAir,
        rayWeights: await rayWeights(slice),
        ...(useReferences && references),
      });
    },
  );

  const prepared = remember(
    async (
      slice: number,
      { values, zeroAir = false, removeRings: rings }: Preparation,
    ): Promise<Prepared> => {
      const result = await corrected(slice, values, zeroAir);
      if (!rings) return result;
      const plane = removeRings(result.plane);
      if (values === 'emission') raiseToZero(plane);
      return { ...result, plane };
    },
  );

  const centre = remember(
    async ({ values }: Preparation, slope: number, reverse: boolean): Promise<Centre> => {
      const signed = reverse ? anglesDeg.map((angle) => -angle) : anglesDeg;
      const found: Centre[] = [];
      for await (const slice of slicesWithObject()) {
        const { plane, ends } = await corrected(slice, values, false);
        const result = findCentre({ plane, anglesDeg: signed, slope, cut: ends.cut });
        if (cube.slices > 1 && result.finding.origin === 'inferred') {
          result.finding.reason = result.finding.reason.replace(/\.$/, `, in slice ${slice}.`);
        }
        if (result.reliable) return result;
        if (found.push(result) === CENTRE_TRIES) break;
      }
      return found.find(({ finding }) => finding.origin === 'inferred') ?? found[0];
    },
  );

  /** A slice that shows the object, corrected but not aligned: what a reading is checked against. */
  async function typical(values: ScanOptions['values']): Promise<Prepared> {
    const { value: slice } = await slicesWithObject().next();
    return corrected(slice ?? probes[0], values, false);
  }

  return { plan, order, anglesDeg, typical, measured, rayWeights, kind, prepared, centre };
}

/** The middle slice, then the quarters, the eighths and so on, and last both ends. */
function probeOrder(slices: number): number[] {
  const fractions = [];
  for (let parts = 2; fractions.length < PROBES; parts *= 2) {
    const level = Array.from({ length: parts / 2 }, (_, i) => (2 * i + 1) / parts);
    fractions.push(...level.toSorted((a, b) => Math.abs(a - 0.5) - Math.abs(b - 0.5)));
  }
  return [
    ...new Set([...fractions.map((fraction) => Math.floor(fraction * slices)), 0, slices - 1]),
  ];
}

/**
 * An object moves across the detector as it turns; the profile of the beam and stripes stay put,
 * and flicker moves whole views. What is left without those must be smoother than noise.
 */
function showsObject(raw: Plane): boolean {
  const { values, views, columns } = binColumns(
    pickViews(raw, spread(raw.views, 64)),
    Math.ceil(raw.columns / 128),
  );
  const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
  const [rowMeans, columnMeans] = [new Float64Array(views), new Float64Array(columns)];
  finite.forEach((value, i) => (rowMeans[Math.floor(i / columns)] += value / columns));
  const level = (i: number) => finite[i] - rowMeans[Math.floor(i / columns)];
  finite.forEach((_, i) => (columnMeans[i % columns] += level(i) / views));
  const rest = (i: number) => level(i) - columnMeans[i % columns];
  let [power, shared, total] = [0, 0, 0];
  for (let i = 1; i < finite.length; i++) {
    power += rest(i) ** 2;
    shared += rest(i) * rest(i - 1);
    total += finite[i] ** 2;
  }
  return power > 1e-10 * total && shared > 0.6 * power;
}
