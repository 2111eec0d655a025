/** What a header states about a scan, as small datasets under the names that NeXus files use. */
import type { Dataset } from './dataFile.ts';
import { wholeDataset } from './dataset.ts';

const listOf = (name: string, shape: number[], values: number[], units: string) =>
  wholeDataset({ name, shape, dtype: 'float64', attributes: { units } }, async () => values);

/** One angle for each frame, in degrees. Frames that all have the same one state nothing. */
export function statedAngles(degrees: number[]): Dataset[] {
  const vary = degrees.length === 1 || degrees.some((angle) => angle !== degrees[0]);
  if (!vary || !degrees.every(Number.isFinite)) return [];
  return [listOf('angles', [degrees.length], degrees, 'degrees')];
}

/** Writers that do not know a spacing leave it at 0 or 1, in the unit of their format. */
export const isStatedSpacing = (size: number) => size > 0 && size < Infinity && size !== 1;

export function statedPixelSize(size: number | undefined, units: 'm' | 'mm' | 'nm'): Dataset[] {
  return size === undefined ? [] : [listOf('x_pixel_size', [], [size], units)];
}
