/** What a volume will take in the page, and cheaper ways to it. */
import { InputError } from '../../core/errors.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import { volumeCost } from '../../reconstruction/volume/cost.ts';
import type { VolumeCost } from '../../reconstruction/volume/job.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { loadRegion, shapeOfRegion, type Machine, type Order } from './order.ts';
import { slabOf, type Region } from './region.ts';

/** Its bytes include the page's own. */
export interface Estimate extends VolumeCost {
  shape: number[];
}

export interface Offer extends Estimate {
  label: string;
  /** What changes. */
  options?: ScanOptions;
  region?: Region;
}

/** Browsers make no longer array. */
const MAX_ARRAY_BYTES = 2 ** 31 - 2 ** 21;
/** From either of these on, a job is large. */
const LARGE = { seconds: 30, bytes: 2 ** 30 };
const MAX_BINNING = 64;

const bytesOf = (shape: number[]) => 4 * shape[0] * shape[1] * shape[2];

/** The page holds the volume. Of an iterative method it holds two while the next replaces the last. */
export function pageBytes(volume: LoadedVolume, settings: ReconstructSettings): number {
  const { direct } = METHODS[splitSettings(settings).side.method];
  return (direct ? 1 : 2) * bytesOf(shapeOfRegion(volume));
}

export function estimateOf(
  volume: LoadedVolume,
  settings: ReconstructSettings,
  { threads, memory }: Machine,
): Estimate {
  const shape = shapeOfRegion(volume);
  const held = pageBytes(volume, settings);
  const tooLarge = held >= memory || bytesOf(shape) > MAX_ARRAY_BYTES;
  const cost = volumeCost(volume.source, settings, {
    slices: volume.slices,
    threads,
    memory: tooLarge ? undefined : memory - held,
  });
  const refusal =
    tooLarge || cost.refusal
      ? 'This volume does not fit in the memory that the page can use. Bin it, take a smaller region, or make it on the command line with “adjoint-studio reconstruct --volume”.'
      : undefined;
  return { shape, seconds: cost.seconds, bytes: cost.bytes + held, refusal };
}

export function isLarge({ seconds, bytes, refusal }: Estimate): boolean {
  return refusal !== undefined || seconds >= LARGE.seconds || bytes >= LARGE.bytes;
}

/** The least binning and the thickest slab that fit. */
export async function offersFor(reader: ScanReader, order: Order, machine: Machine) {
  const { source, slices, findings } = await reader.volume(order.options);
  const extent = { geometry: source.geometry, slices };
  const { binning = 1 } = order.options;

  function binned(factor: number) {
    if (binning * factor > MAX_BINNING) return undefined;
    const { size, pixelSize } = findings;
    const options: ScanOptions = {
      binning: binning * factor,
      // A grid that was stated does not follow the bins.
      ...(size.origin !== 'inferred' && { size: Math.ceil(size.value / factor) }),
      ...(pixelSize.origin !== 'inferred' && { pixelSize: pixelSize.value * factor }),
    };
    return { label: `Bin by ${binning * factor}`, options };
  }
  const slab = (factor: number) => ({
    label: 'Take a thinner slab',
    region: slabOf(order.region, extent, 1 / factor),
  });

  async function firstThatFits(change: (factor: number) => Omit<Offer, keyof Estimate> | undefined) {
    for (let factor = 2; factor <= source.geometry.depth; factor *= 2) {
      const offer = change(factor);
      if (!offer) break;
      const options = { ...order.options, ...offer.options };
      try {
        const volume = await loadRegion(reader, { options, region: offer.region ?? order.region });
        const estimate = estimateOf(volume, order.settings, machine);
        if (!estimate.refusal) return [{ ...offer, ...estimate }];
      } catch (error) {
        // A scan that cannot be read so is not offered so.
        if (error instanceof InputError) break;
        throw error;
      }
    }
    return [];
  }
  return [...(await firstThatFits(slab)), ...(await firstThatFits(binned))];
}
