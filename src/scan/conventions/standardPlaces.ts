/** Where NeXus and DataExchange keep the projections, and which entry is taken. */
import { quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { largest, longAxes } from '../files/shapes.ts';
import { listed } from '../findings.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { defaultGroups, entriesOf, isInside, otherEntries, signalsOf } from './entries.ts';
import { groupOf } from './quantities.ts';

const IN_NXTOMO = 'instrument/detector/data';
const HOLDS_SCAN = /^\/exchange$|\/instrument(\/detector)?$/;

type Place = [isThere: (dataset: Dataset) => boolean, reason: string];

/** The arrays of the default entry, or all; and the places to look among them, in order. */
export function standardPlaces(file: DataFile, arrays: Dataset[], lost: Dataset[]) {
  const all = [...arrays, ...lost];
  const entries = entriesOf(file);
  const chain = defaultGroups(file);
  const inside = (group: string) =>
    all.filter(({ name }) => name === group || isInside(name, group));
  const entry = chain.findLast(
    (group) => (entries.includes(group) || group === chain[0]) && inside(group).length > 0,
  );

  const signals = new Set(signalsOf(file));
  const plots = new Set([chain, ...entries.map((one) => defaultGroups(file, one))].flat());
  const isSignal = ({ name }: Dataset) => signals.has(name);
  const isStack = (dataset: Dataset) => longAxes(dataset).length === 3 || lost.includes(dataset);
  const isPlot = (dataset: Dataset) => isSignal(dataset) && plots.has(groupOf(dataset.name));
  const inDetector = ({ name }: Dataset) => name.endsWith(IN_NXTOMO);
  const isTomo = ({ name }: Dataset) =>
    `${file.text[name.replace(IN_NXTOMO, 'definition')]}`.startsWith('NXtomo');
  // A plot of one frame or of a mask is no scan, so a 2-D signal counts only where no stack is.
  const candidates = entry ? inside(entry) : all;
  const mayBeScan = candidates.some(isStack) ? isStack : () => true;
  const places: Place[] = [
    [({ name }) => /^\/?exchange\/data$/.test(name), 'DataExchange keeps the projections there.'],
    [(d) => inDetector(d) && isTomo(d), 'NXtomo keeps the projections there.'],
    [(d) => isPlot(d) && isStack(d), 'The file names it as its default signal.'],
    [inDetector, 'NXtomo keeps the projections there.'],
    [(d) => isSignal(d) && mayBeScan(d), 'The file names it as a signal.'],
    [({ name }) => name === '/entry/data/data', 'NeXus detectors keep their frames there.'],
    [(d) => lost.includes(d) && HOLDS_SCAN.test(d.name), 'The projections are in that group.'],
  ];
  return { candidates, places };
}

/** Says which entry was taken, if others hold a scan too, and offers the next. */
export function entryWarnings(file: DataFile, data: Dataset, arrays: Dataset[]): ScanWarning[] {
  const { places } = standardPlaces(file, arrays, []);
  const rivals = otherEntries(file, data).flatMap((entry) => {
    const own = arrays.filter(({ name }) => isInside(name, entry));
    const scan = [...places.map(([isThere]) => own.filter(isThere)), own]
      .map(largest)
      .find(Boolean);
    return scan ? { entry, scan } : [];
  });
  if (rivals.length === 0) return [];
  const [{ entry, scan }] = rivals;
  const byDefault = defaultGroups(file).some((group) => isInside(data.name, group));
  const why = byDefault ? ', as the file names its entry as the default' : '';
  const text = `The file holds ${rivals.length + 1} scans. ${quote(data.name)} is used${why}, and not ${listed(rivals.map((rival) => rival.entry))}.`;
  const fix = { label: `Take ${quote(entry)}`, options: { dataset: scan.name } };
  return [(byDefault ? note : doubt)(text, fix)];
}
