import { InputError, quote } from '../../core/errors.ts';
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { finding, given, listed, type Finding } from '../findings.ts';
import type { ScanOptions } from '../options.ts';
import { soundsLikeWeights } from './names.ts';
import { findDataset, isArray, isEmpty, largest, leafOf, longAxes, shapeText } from './shapes.ts';

export const FLAT_LEAF = /^(data|image)?(white|flat|bright)s?(fields?)?$|^(i0|openbeam)$/;
export const DARK_LEAF = /^(data|image)?darks?(fields?)?$/;

const STANDARDS: [path: RegExp, reason: string][] = [
  [/^\/?exchange\/data$/, 'DataExchange keeps the projections there.'],
  [/instrument\/detector\/data$/, 'NXtomo keeps the projections there.'],
];
const USUAL_LEAVES = [/^sino(gram)?s?$/, /^(proj(ection)?s?|prj|tomo)$/, /sino/, /^data$/];

/** The array that holds the measurements. */
export function pickDataset(
  file: DataFile,
  { dataset: name, rayWeights }: ScanOptions,
): [Dataset, Finding<string>] {
  const names = (datasets: readonly Dataset[]) =>
    listed(
      datasets.map((d) => d.name),
      8,
    );
  const weights = rayWeights === undefined ? undefined : findDataset(file, rayWeights);
  // Ray weights are as large as their scan, so what is only called so goes last and loses a tie.
  const arrays = file.datasets
    .filter((dataset) => isArray(dataset) && dataset !== weights)
    .toSorted((a, b) => +soundsLikeWeights(a) - +soundsLikeWeights(b));
  // One view or one column is a sinogram too, when there is nothing else it could be.
  const usable = (d: Dataset) =>
    isArray(d) || (d.shape.length === 2 && !isEmpty(d) && longAxes(d).length === 1);
  const sole = file.datasets.length === 1 ? file.datasets[0] : undefined;
  const picked = name === undefined ? sole : findDataset(file, name);
  if (picked && !usable(picked)) {
    throw new InputError(
      `${quote(picked.name)} in ${quote(file.name)} has the shape ${shapeText(picked)}, but a scan is a 2-D or 3-D array.`,
    );
  }
  if (picked) {
    const only = finding(picked.name, 'file', 'It is the only array in the file.');
    return [picked, name === undefined ? only : given(picked.name)];
  }
  if (name !== undefined) {
    const choice = arrays.length > 0 ? ` Choose one of ${names(arrays)}.` : '';
    throw new InputError(`${quote(file.name)} has no dataset ${quote(name)}.${choice}`);
  }

  for (const [path, reason] of STANDARDS) {
    const standard = largest(arrays.filter((dataset) => path.test(dataset.name)));
    if (standard) return [standard, finding(standard.name, 'file', reason)];
  }
  for (const leaf of USUAL_LEAVES) {
    const [usual, ...rest] = arrays.filter((dataset) => leaf.test(leafOf(dataset)));
    if (usual) {
      const chosen = largest([usual, ...rest]) ?? usual;
      const origin = rest.length > 0 ? 'assumed' : 'inferred';
      return [chosen, finding(chosen.name, origin, 'It has a name that is usual for a scan.')];
    }
  }
  const others = arrays.filter((d) => !FLAT_LEAF.test(leafOf(d)) && !DARK_LEAF.test(leafOf(d)));
  const biggest = largest(others);
  if (!biggest) {
    const held = file.datasets.length > 0 ? `, only ${names(file.datasets)}` : '';
    throw new InputError(`${quote(file.name)} holds no 2-D or 3-D array of measurements${held}.`);
  }
  const origin = others.length > 1 ? 'assumed' : 'inferred';
  return [biggest, finding(biggest.name, origin, 'It is the largest 2-D or 3-D array.')];
}
