/** What a volume will take in the page, and cheaper ways to it. */
import { InputError } from '../../core/errors.ts';
import { formatBytes } from '../../core/formatNumber.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { lengthOf, piecesOf } from '../../core/volume/reach.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';
import { countOf } from '../../io/sizes.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import { volumeCost } from '../../reconstruction/volume/cost.ts';
import type { VolumeCost } from '../../reconstruction/volume/job.ts';
import type { LoadedVolume } from '../../scan/loadedVolume.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { headerOf, loadRegion, type Browser, type Order } from './order.ts';
import { slabOf, type Region } from './region.ts';
import { thinned } from './thinned.ts';

/** Its bytes include the page's own. */
export interface Estimate extends VolumeCost {
  header: VolumeHeader;
  /** It is too large to hold, and goes straight to a file. */
  toFile: boolean;
  /** They are made one after another. */
  slabs: Span[];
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

/**
 * FDK finishes all the slices of a slab at once, so several slabs let some appear early. The rows
 * between two slabs are read for both, which may add this share to the time.
 */
const [MOST_SLABS, MOST_DELAY] = [4, 0.25];

function inSlabs(
  slices: Span,
  count: number,
  costOf: (slab: Span) => VolumeCost,
): VolumeCost & { slabs: Span[] } {
  const slabs = piecesOf(slices, Math.ceil(lengthOf(slices) / count));
  const costs = slabs.map(costOf);
  const seconds = total(costs.map((cost) => cost.seconds));
  if (seconds > (1 + MOST_DELAY) * costOf(slices).seconds)
    return inSlabs(slices, count - 1, costOf);
  const bytes = Math.max(...costs.map((cost) => cost.bytes));
  return { slabs, seconds, bytes, refusal: costs.find((cost) => cost.refusal)?.refusal };
}

export function estimateOf(
  volume: LoadedVolume,
  settings: ReconstructSettings,
  { threads, memory, writesFiles }: Browser,
): Estimate {
  const header = headerOf(volume);
  const { direct } = METHODS[splitSettings(settings).side.method];
  const costOf = (slices: Span) => volumeCost(volume.source, settings, { slices, threads });
  const cost = inSlabs(volume.slices, direct ? MOST_SLABS : 1, costOf);
  const size = 4 * countOf(header.shape);
  // The page holds the volume, and beside it an iterate on its way.
  const held = direct ? size : 2 * size;
  const holds = size <= MAX_ARRAY_BYTES && cost.bytes + held <= memory;
  const toFile = Boolean(!holds && direct && writesFiles);
  const bytes = cost.bytes + (toFile ? 4 * countOf(thinned(header).shape) : held);
  const lack =
    bytes > memory
      ? `it needs about ${formatBytes(bytes)} of memory, and the page can use ${formatBytes(memory)}`
      : 'it is more than a browser can hold in one piece';
  const refusal =
    cost.refusal || bytes > memory || !(holds || toFile)
      ? `This volume cannot be made here: ${lack}. Bin it, take a smaller region, or use “adjoint-studio reconstruct --volume” on the command line.`
      : undefined;
  return { ...cost, header, toFile, bytes, refusal };
}

export function isLarge({ seconds, bytes, refusal, toFile }: Estimate): boolean {
  return toFile || refusal !== undefined || seconds >= LARGE.seconds || bytes >= LARGE.bytes;
}

/** An offer must make a job possible, or save a quarter of its time or memory. */
export function helps(offer: Estimate, whole: Estimate): boolean {
  const share = Math.min(offer.seconds / whole.seconds, offer.bytes / whole.bytes);
  return whole.toFile || whole.refusal !== undefined || share <= 0.75;
}

/** The least binning and the thickest slab that the page can hold. */
export async function offersFor(reader: ScanReader, order: Order, browser: Browser) {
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

  async function firstThatFits(
    change: (factor: number) => Omit<Offer, keyof Estimate> | undefined,
  ) {
    for (let factor = 2; factor <= source.geometry.depth; factor *= 2) {
      const offer = change(factor);
      if (!offer) break;
      const options = { ...order.options, ...offer.options };
      try {
        const volume = await loadRegion(reader, { options, region: offer.region ?? order.region });
        const estimate = estimateOf(volume, order.settings, browser);
        if (!estimate.refusal && !estimate.toFile) return [{ ...offer, ...estimate }];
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
