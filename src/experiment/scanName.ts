/** What a measured scan is called in headings and in the names of exports. */
import { sharedStart, splitPath } from '../io/paths.ts';
import { roleByName, soundsLikeNotes, soundsLikeSlices } from '../scan/files/names.ts';
import { seriesAndSingles } from '../scan/files/numbering.ts';
import type { FileReference } from './experiment.ts';
import { referenceTo } from './fileReferences.ts';

/** It sorts every file of a scan, and is asked for with every frame of a run. */
const names = new WeakMap<readonly FileReference[], string>();

/**
 * The folder that was opened; of loose files, the data file or what the names of its series share.
 * It goes by names and sizes alone, so it is known before the files are read, and without them.
 */
export function scanName(files: readonly FileReference[]): string {
  if (!names.has(files)) names.set(files, nameOf(files));
  return names.get(files)!;
}

function nameOf(files: readonly FileReference[]): string {
  const references = files.map(referenceTo);
  const data = likeliestData(references);
  const folder = splitPath((data[0] ?? references[0])?.folder ?? '').at(0);
  return folder ?? (stemOf(data) || 'scan');
}

/** The largest file or series, leaving flats, darks and finished slices to the last. */
function likeliestData(files: FileReference[]): FileReference[] {
  const isScan = ([one]: FileReference[]) => roleByName(one) === 'data' && !soundsLikeSlices(one);
  const bytes = (group: FileReference[]) => group.reduce((sum, { size }) => sum + size, 0);
  const isTable = ([one]: FileReference[]) => /\.(txt|csv|json|(raw)?tlt)$/i.test(one.name);
  const groups = seriesAndSingles(files.filter((file) => !soundsLikeNotes(file)));
  // A scan may be called "dark_chocolate", and then outweighs the list of angles beside it.
  const first = (group: FileReference[]) => +(isScan(group) && !isTable(group));
  return groups.toSorted((a, b) => first(b) - first(a) || bytes(b) - bytes(a))[0] ?? [];
}

/** `raw` of `raw_0000.tif`, `raw_0001.tif`; `head` of `head.nii.gz`. */
function stemOf(series: FileReference[]): string {
  const stems = series.map(({ name }) => name.replace(/(\.ome)?\.[a-z]\w*(\.gz)?$/i, ''));
  if (stems.length < 2) return stems[0] ?? '';
  const letters = [...stems[0]];
  const shared = stems.reduce((n, stem) => Math.min(n, sharedStart(letters, [...stem])), Infinity);
  const [start, rest] = [letters.slice(0, shared).join(''), letters.slice(shared).join('')];
  return start.replace(/[\s_.+−-]*\d*$/, '') || rest.replace(/^[\d\s_.+−-]+/, '');
}
