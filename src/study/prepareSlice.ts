/** A slice of a measured stack, beside the slice that shows the object and so stands for all. */
import type { Measurement } from '../experiment/experiment.ts';
import { prepareScan, type PreparedScan } from '../reconstruction/preparedScan.ts';
import { rememberFor } from '../scan/memo.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { LoadedScan, ScanReader } from '../scan/reader.ts';

const preparedBy = rememberFor(async (reader: ScanReader, options: ScanOptions) => {
  const loaded = await reader.load(options);
  return prepareScan(loaded.scan, loaded);
});

/** The stack's typical slice under the same options, unless that is the one loaded. */
export async function typicalBeside(
  { typicalSlice: slice, findings }: LoadedScan,
  reader: ScanReader,
  options: ScanOptions,
): Promise<PreparedScan | undefined> {
  return slice === findings.slice.value ? undefined : preparedBy(reader, { ...options, slice });
}

/** With shared weights, the slice takes its noise and its range from the typical one. */
export async function prepareSlice(
  loaded: LoadedScan,
  reader: ScanReader,
  { options, sharedWeights }: Pick<Measurement, 'options' | 'sharedWeights'>,
): Promise<PreparedScan> {
  const own = prepareScan(loaded.scan, loaded);
  const typical = sharedWeights && (await typicalBeside(loaded, reader, options));
  if (!typical) return own;
  const statistics = { ...typical.statistics, start: own.statistics.start };
  return { ...own, typical: typical.scan, statistics };
}
