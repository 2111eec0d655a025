/** The slices of a plan as they are stored, with their views in order of angle. */
import { cubesOf } from './files/cubes.ts';
import type { Plan } from './files/plan.ts';
import { readRayWeights } from './files/rayWeights.ts';
import { remember } from './memo.ts';
import { meanFrames, type References } from './prepare/frames.ts';
import { pickViews, sortedViews, type Plane } from './prepare/plane.ts';
import { withoutGlare } from './prepare/zingers.ts';
import { probeOrder, showsObject } from './probes.ts';

export interface StoredSlice extends References {
  raw: Plane;
}

export function storedSlices(plan: Plan) {
  const { cube, metadata } = plan;
  const order = sortedViews(plan.anglesDeg);
  const anglesDeg = order.map((view) => plan.anglesDeg[view]);
  const frames = order.map((view) => plan.frames[view]);
  const inOrder = frames.length === cube.views && frames.every((frame, view) => frame === view);

  const read = remember(async (slice: number, keepZingers: boolean): Promise<StoredSlice> => {
    const plane = { values: await cube.read(slice), views: cube.views, columns: cube.columns };
    const raw = inOrder ? plane : pickViews(plane, frames);
    return { raw, ...(await meanFrames(plan, slice, raw, keepZingers)) };
  });
  const measured = (slice: number, keepZingers = false) => read(slice, keepZingers);

  /** Without the zingers that would upset a first look at the values. */
  const screened = remember(async (slice: number): Promise<StoredSlice> => {
    const stored = await measured(slice);
    return { ...stored, raw: withoutGlare(stored.raw, anglesDeg) };
  });

  const rayWeights = remember(
    async (slice: number) => plan.rayWeights && readRayWeights(plan.rayWeights, slice, frames),
  );

  const probes = probeOrder(plan);
  for (const { source, sourceSlice } of cubesOf(plan))
    source.mayWant(probes.slice(1).map(sourceSlice));
  const occupied = new Map<number, boolean>();
  /** The slices that show an object, from the middle outwards; the middle one if none does. */
  async function* slicesWithObject() {
    for (const slice of cube.slices > 1 ? probes : []) {
      if (!occupied.has(slice)) occupied.set(slice, showsObject((await screened(slice)).raw));
      if (occupied.get(slice)) yield slice;
    }
    if (![...occupied.values()].includes(true)) yield probes[0];
  }
  const typicalSlice = async () => (await slicesWithObject().next()).value ?? probes[0];

  /** Undefined where no view has moved. A shift that is not a number counts as none. */
  function ofViews(ofFrames?: number[]): number[] | undefined {
    const moved = frames.map((frame) => ofFrames?.[frame] ?? 0);
    const finite = moved.map((shift) => (Number.isFinite(shift) ? shift : 0));
    return finite.some(Boolean) ? finite : undefined;
  }
  const shifts = {
    columns: ofViews(metadata.shifts?.columns),
    // A lone slice has no other row to take its views from.
    rows: cube.slices > 1 ? ofViews(metadata.shifts?.rows) : undefined,
  };

  return {
    order,
    frames,
    anglesDeg,
    shifts,
    measured,
    screened,
    rayWeights,
    slicesWithObject,
    typicalSlice,
  };
}
