/** The automatic windows of a measured scan. */
import { InputError } from '../core/errors.ts';
import { automaticWindow, type DisplayWindow } from '../core/picture.ts';
import { planeOf } from '../core/volume/geometry.ts';
import type { VolumeSource } from '../core/volume/source.ts';
import { rememberFor } from '../scan/memo.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { LoadedScan, ScanReader } from '../scan/reader.ts';
import { quickSlice } from './quickSlice.ts';

/** Air is black, unless the object itself is negative. */
export function measuredWindow(fbpImage: Float32Array): DisplayWindow {
  const [low, high] = automaticWindow(fbpImage, 0.002);
  const rounded = (value: number) => Number(value.toPrecision(2));
  return -low > 2 * high ? [rounded(low), rounded(Math.max(high, 0))] : [0, rounded(high)];
}

/** One for all slices, from a row that shows the object. An empty slice's own would make rings of its noise. */
export async function objectWindow(source: VolumeSource): Promise<DisplayWindow> {
  const row = await source.typicalRow();
  for await (const data of source.rows([row, row + 1])) {
    const scan = { ...data, geometry: planeOf(source.geometry) };
    return measuredWindow(quickSlice(scan, 256, 'hann').values);
  }
  throw new Error('The source gave no row.');
}

const windowOf = rememberFor(async (reader: ScanReader, options: ScanOptions) =>
  objectWindow((await reader.volume(options)).source),
);

/**
 * For a slice that the user has picked. The one that a scan opens on keeps its own, as finding this
 * one would hold up the first picture. So does a slice of a stack that makes no volume.
 */
export async function stackWindow(
  reader: ScanReader,
  { slice, ...options }: ScanOptions,
  { slices, findings }: Pick<LoadedScan, 'slices' | 'findings'>,
): Promise<DisplayWindow | undefined> {
  if (slice === undefined || slices < 2) return undefined;
  // Flat fans have the levels of a cone, and a roll changes none.
  const beam = findings.beam.value === 'fan' ? 'cone' : options.beam;
  return windowOf(reader, { ...options, beam, roll: 0 }).catch((error) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}
