/** The automatic windows of a measured scan. */
import type { DisplayWindow } from '../core/picture.ts';
import { planeOf } from '../core/volume/geometry.ts';
import type { VolumeSource } from '../core/volume/source.ts';
import { scanIsNegative } from '../reconstruction/preparedScan.ts';
import { quickSlice } from './quickSlice.ts';
import { reachOf } from './reach.ts';

/** Air is black, unless the object is `negative`. The FBP cannot tell: missing views give it deep lobes. */
export function measuredWindow(fbpImage: Float32Array, negative = false): DisplayWindow {
  const [low, high] = reachOf(fbpImage);
  const rounded = (value: number) => Number(value.toPrecision(2));
  return low < 0 && (negative || high <= 0)
    ? [rounded(low), rounded(Math.max(high, 0))]
    : [0, rounded(high)];
}

/** One for all slices, from a row that shows the object. An empty slice's own would make rings of its noise. */
export async function objectWindow(source: VolumeSource): Promise<DisplayWindow> {
  const row = await source.typicalRow();
  for await (const data of source.rows([row, row + 1])) {
    const scan = { ...data, geometry: planeOf(source.geometry) };
    return measuredWindow(quickSlice(scan, 256, 'hann').values, scanIsNegative(scan));
  }
  throw new Error('The source gave no row.');
}
