import type { Device, Grid } from './device.ts';
import type { ColumnSums } from './kernels/iteration.ts';
import type { Plane } from './platform.ts';
import { inTiles } from './tiles.ts';

/** The most that a term of a sum reads in one cell. */
const READS_PER_TERM = 4;

/** Sums each column on the device, and the columns here in float64. */
export function reducer<Name extends string>(
  device: Device,
  { names, body }: ColumnSums<Name>,
  [columns, rows]: Plane,
) {
  const kernel = inTiles(device, body, [columns, names.length], READS_PER_TERM * rows);
  return async (values: Record<string, Grid | number>) => {
    const partial = await device.read(await kernel(values));
    const total = (i: number) =>
      partial.subarray(i * columns, (i + 1) * columns).reduce((sum, value) => sum + value, 0);
    return Object.fromEntries(names.map((name, i) => [name, total(i)])) as Record<Name, number>;
  };
}
