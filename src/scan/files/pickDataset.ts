import { InputError, quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { unreachableIn } from '../../io/hdf5/unreachable.ts';
import { ownPart } from '../conventions/entries.ts';
import { entryWarnings, standardPlaces } from '../conventions/standardPlaces.ts';
import { finding, given, listed, type Finding } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import type { ScanWarning } from '../warnings.ts';
import { ANGLE_LEAF } from './angles.ts';
import { soundsLikeWeights } from './names.ts';
import { findDataset, isArray, isEmpty, largest, leafOf, longAxes, shapeText } from './shapes.ts';

export const FLAT_LEAF = /^(data|image)?(white|flat|bright)s?(fields?)?$|^(i0|openbeam)$/;
export const DARK_LEAF = /^(data|image)?darks?(fields?)?$/;

const USUAL_LEAVES = [/^sino(gram)?s?$/, /^(proj(ection)?s?|prj|tomo)$/, /sino/, /^data$/];

type Picked = [Dataset, Finding<string>];

/** The array that holds the measurements. Of equal ones the first is taken. */
export function pickDataset(file: DataFile, options: ScanOptions): [...Picked, ScanWarning[]] {
  const { dataset: name, rayWeights } = options;
  const weights = rayWeights === undefined ? undefined : findDataset(file, rayWeights);
  // Ray weights are as large as their scan, so what is only called so goes last and loses a tie.
  const arrays = file.datasets
    .filter((dataset) => isArray(dataset) && dataset !== weights)
    .toSorted((a, b) => +soundsLikeWeights(a) - +soundsLikeWeights(b));
  const [data, found] = name === undefined ? likeliest(file, arrays) : named(file, arrays, name);

  const replaced = [
    [FLAT_LEAF, options.flat ?? (options.values === 'line-integrals' || undefined)],
    [DARK_LEAF, options.dark ?? (options.values === 'line-integrals' || undefined)],
    [ANGLE_LEAF, options.angles ?? options.geometry],
    [/^imagekey$/, undefined],
  ] as const;
  const own = ownPart(file, data);
  const needed = replaced
    .filter(([leaf, by]) => by === undefined && !own.datasets.some((d) => leaf.test(leafOf(d))))
    .map(([leaf]) => leaf);
  refuseLost(
    file,
    lostIn(own).find(
      (link) => link.name === data.name || needed.some((leaf) => leaf.test(leafOf(link))),
    ),
  );
  // One view or one column is a sinogram too, when there is nothing else it could be.
  if (!isArray(data) && (data.shape.length !== 2 || isEmpty(data) || longAxes(data).length !== 1)) {
    throw new InputError(
      `${quote(data.name)} in ${quote(file.name)} has the shape ${shapeText(data)}, but a scan is a 2-D or 3-D array.`,
    );
  }
  return [data, found, name === undefined ? entryWarnings(file, data, arrays) : []];
}

/** Links that lead nowhere, as empty arrays. They compete for the scan, lest a lesser array win. */
const lostIn = (file: DataFile): Dataset[] =>
  unreachableIn(file).map(({ name, reason }) => ({
    name,
    shape: [0],
    dtype: '',
    attributes: { reason },
    read: async () => new Float32Array(0),
  }));

function refuseLost(file: DataFile, link?: Dataset): void {
  if (!link) return;
  throw new InputError(`${quote(link.name)} in ${quote(file.name)} ${link.attributes.reason}`);
}

const names = (datasets: readonly Dataset[]) =>
  listed(
    datasets.map((d) => d.name),
    8,
  );

function named(file: DataFile, arrays: Dataset[], name: string): Picked {
  const data = findDataset(file, name) ?? findDataset({ ...file, datasets: lostIn(file) }, name);
  if (data) return [data, given(data.name)];
  const choice = arrays.length > 0 ? ` Choose one of ${names(arrays)}.` : '';
  throw new InputError(`${quote(file.name)} has no dataset ${quote(name)}.${choice}`);
}

function likeliest(file: DataFile, arrays: Dataset[]): Picked {
  const lost = lostIn(file);
  const [sole, ...others] = [...file.datasets, ...lost];
  if (others.length === 0)
    return [sole, finding(sole.name, 'file', 'It is the only array in the file.')];

  // The file's own warning lists its channels.
  const channel = arrays.find((dataset) => dataset.name === 'channel0');
  if (channel?.attributes.channel === 0) {
    return [channel, finding(channel.name, 'file', 'It is the first channel.')];
  }
  const { candidates, places } = standardPlaces(file, arrays, lost);
  for (const [isThere, reason] of places) {
    const standard = largest(candidates.filter(isThere));
    if (standard) return [standard, finding(standard.name, 'file', reason)];
  }
  for (const leaf of USUAL_LEAVES) {
    const usual = candidates.filter((dataset) => leaf.test(leafOf(dataset)));
    const chosen = largest(usual);
    const origin = usual.length > 1 ? 'assumed' : 'inferred';
    if (chosen)
      return [chosen, finding(chosen.name, origin, 'It has a name that is usual for a scan.')];
  }
  const rest = candidates.filter((d) => !FLAT_LEAF.test(leafOf(d)) && !DARK_LEAF.test(leafOf(d)));
  const biggest = largest(rest);
  if (!biggest) {
    const held = file.datasets.length > 0 ? `, only ${names(file.datasets)}` : '';
    throw new InputError(`${quote(file.name)} holds no 2-D or 3-D array of measurements${held}.`);
  }
  const origin = rest.length > 1 ? 'assumed' : 'inferred';
  return [biggest, finding(biggest.name, origin, 'It is the largest 2-D or 3-D array.')];
}
