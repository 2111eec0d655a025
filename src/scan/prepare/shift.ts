/** Moving each view back by its shift. What comes from beyond the detector is masked. */
import { raiseToZero } from './emission.ts';
import type { Prepared } from './lineIntegrals.ts';
import { viewOf } from './plane.ts';

/** Column j of view k takes its value from j + shifts[k], by cubic interpolation. */
export function shiftColumns(from: Prepared, shifts: ArrayLike<number>): Prepared {
  const { views, columns } = from.plane;
  const plane = { views, columns, values: new Float32Array(views * columns) };
  const mask = new Uint8Array(views * columns);
  const rayWeights = from.rayWeights && new Float32Array(views * columns);
  const within = (column: number) => Math.max(0, Math.min(columns - 1, column));
  for (let view = 0, i = 0; view < views; view++) {
    const row = viewOf(from.plane, view);
    const [whole, nearest] = [Math.floor(shifts[view]), Math.round(shifts[view])];
    const [a, b, c, d] = catmullRom(shifts[view] - whole);
    for (let j = 0; j < columns; j++, i++) {
      const at = j + whole;
      plane.values[i] =
        a * row[within(at - 1)] +
        b * row[within(at)] +
        c * row[within(at + 1)] +
        d * row[within(at + 2)];
      if (within(j + nearest) !== j + nearest) continue;
      mask[i] = from.mask?.[i + nearest] ?? 1;
      if (rayWeights) rayWeights[i] = from.rayWeights?.[i + nearest] ?? 0;
    }
  }
  if (from.kind === 'emission') raiseToZero(plane);
  return { ...from, plane, rayWeights, mask: mask.includes(0) ? mask : undefined };
}

/** View k is taken from the row slice + shifts[k], by linear interpolation. */
export async function shiftRows(
  read: (slice: number) => Promise<Prepared>,
  slice: number,
  slices: number,
  shifts: readonly number[],
): Promise<Prepared> {
  const own = await read(slice);
  const { views, columns } = own.plane;
  const values = new Float32Array(views * columns);
  const mask = new Uint8Array(views * columns);
  const rayWeights = own.rayWeights && new Float32Array(views * columns);
  const places = shifts.map((shift) => Math.max(0, Math.min(slices - 1, slice + shift)));
  const rows = new Set(places.flatMap((place) => [Math.floor(place), Math.ceil(place)]));
  for (const row of [...rows].toSorted((a, b) => a - b)) {
    const from = row === slice ? own : await read(row);
    places.forEach((place, view) => {
      const share = 1 - Math.abs(place - row);
      const isNearest = Math.round(slice + shifts[view]) === row;
      for (let i = view * columns; share > 0 && i < (view + 1) * columns; i++) {
        values[i] += share * from.plane.values[i];
        if (isNearest) mask[i] = from.mask?.[i] ?? 1;
        if (isNearest && rayWeights) rayWeights[i] = from.rayWeights?.[i] ?? 0;
      }
    });
  }
  const plane = { views, columns, values };
  return { ...own, plane, rayWeights, mask: mask.includes(0) ? mask : undefined };
}

/** The weights of four neighbouring samples, for a point `t` past the second. */
export function catmullRom(t: number): number[] {
  return [
    ((2 - t) * t - 1) * t,
    (3 * t - 5) * t * t + 2,
    ((4 - 3 * t) * t + 1) * t,
    (t - 1) * t * t,
  ].map((weight) => weight / 2);
}
