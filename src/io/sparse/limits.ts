import { Refusal } from '../refusal.ts';
import { MAX_VALUES } from '../sizes.ts';

/** As many as a 4096 × 4096 image has pixels. */
export const MAX_SIDE = 2 ** 24;

export function checkMatrixSize(rows: number, columns: number, entries: number): void {
  if (![rows, columns].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) {
    throw new Refusal(
      `holds a ${rows} × ${columns} matrix; each side must be a whole number from 1 to ${MAX_SIDE}.`,
    );
  }
  if (entries > MAX_VALUES) {
    throw new Refusal(
      `is too large: it has ${entries} entries, and the limit is ${MAX_VALUES}. Audit a coarser grid, or use the library with your own operators.`,
    );
  }
}
