/** The worker that makes volumes. It keeps the scan open between calls. */
import type { SpawnThread } from '../../backends/wasm/threadPool.ts';
import { openScan } from '../../scan/importScan.ts';
import type { ScanOptions } from '../../scan/options.ts';
import type { ScanReader } from '../../scan/reader.ts';
import { fileSources } from '../fileSources.ts';
import { estimateOf, helps, isLarge, offersFor, type Estimate } from './estimate.ts';
import { makeVolume, type Means, type VolumeEvent } from './make.ts';
import { loadRegion, type Browser, type Order } from './order.ts';
import { outlineOf } from './outline.ts';

export function createVolumeJobs(spawn?: SpawnThread) {
  let opening: Promise<ScanReader> | undefined;
  const reader = () => opening ?? Promise.reject(new Error('No scan is open.'));

  return {
    /** Once, before any other call. */
    open(files: File[]): void {
      opening = openScan(fileSources(files));
    },

    outline: async (options: ScanOptions) => outlineOf(await (await reader()).volume(options)),

    roll: async (options: ScanOptions) => (await (await reader()).volume(options)).findings.roll,

    /** Reports the estimate, and then looks for cheaper ways. */
    async offers(
      { browser, ...order }: Order & { browser: Browser },
      emit: (of: Estimate) => void,
    ) {
      const estimate = estimateOf(await loadRegion(await reader(), order), order.settings, browser);
      emit(estimate);
      const offers = isLarge(estimate) ? await offersFor(await reader(), order, browser) : [];
      return offers.filter((offer) => helps(offer, estimate));
    },

    async make(
      { browser, file, ...order }: Order & { browser: Browser } & Pick<Means, 'file'>,
      emit: (event: VolumeEvent) => void,
    ) {
      const volume = await loadRegion(await reader(), order);
      return makeVolume(volume, order.settings, { ...browser, file, spawn }, emit);
    },
  };
}
