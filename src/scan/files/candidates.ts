/** The files, and series of files, that could be the scan. */
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { countOf } from '../../io/sizes.ts';
import { ANGLE_LEAF } from './angles.ts';
import { weigh } from './linked.ts';
import { soundsLikeSlices, soundsLikeViews, soundsLikeWeights, stemOf } from './names.ts';
import { groupSeries } from './numbering.ts';
import type { Opener } from './roles.ts';
import { isArray, largest, leafOf, longAxes, sizeOf } from './shapes.ts';

/** Fewer pictures than this, beside a longer series, are previews or tests and no scan. */
const FEW = 8;

export interface Candidate {
  members: ByteSource[];
  /** The first of them, opened. */
  file: DataFile;
  /** Of the whole, without axes of length 1. Empty if it holds no array. */
  shape: number[];
  /** It has angles, in it or in a file of the same name. */
  angles: boolean;
  bytes: number;
}

export interface Failure {
  members: ByteSource[];
  error: unknown;
}

export const isSeries = ({ members }: Candidate | Failure) => members.length > 1;
export const valuesIn = ({ shape }: Candidate) => (shape.length > 0 ? countOf(shape) : 0);
export const isSquare = ({ shape }: Candidate) => shape.length > 1 && shape.at(-1) === shape.at(-2);
export const isStack = (one: Candidate) =>
  (isSeries(one) || one.shape.length > 2) && one.shape[0] >= FEW;

/** `lists` are the files of angles. */
export async function openCandidates(
  sources: ByteSource[],
  lists: ByteSource[],
  open: Opener,
  isChosen: (source: ByteSource) => boolean,
) {
  const candidates: Candidate[] = [];
  const failures: Failure[] = [];
  const listed = new Set(lists.map(stemOf));
  const groups = groupSeries(sources);
  // Numbered files that are no series of pictures stand each for itself.
  const split = (group: ByteSource[]) =>
    groups.push(...(group.some(isChosen) ? group.filter(isChosen) : group).map((one) => [one]));
  for (const members of groups) {
    if (members.length === 2) {
      split(members);
      continue;
    }
    try {
      const file = await open(members[0]);
      const series = members.length > 1;
      const array = largest(series ? file.datasets : file.datasets.filter(isArray));
      const shape = array ? longAxes(array).map((axis) => array.shape[axis]) : [];
      const own = hasAngles(file);
      if (series && (shape.length > 2 || own)) split(members);
      else {
        const angles = own || (shape.length > 0 && listed.has(stemOf(members[0])));
        if (series) shape.unshift(members.length);
        candidates.push({ members, file, shape, angles, bytes: await weigh(members, open) });
      }
    } catch (error) {
      failures.push({ members, error });
    }
  }
  return { candidates, failures };
}

function hasAngles({ datasets }: DataFile): boolean {
  return datasets.some((dataset) => ANGLE_LEAF.test(leafOf(dataset)) && sizeOf(dataset) > 1);
}

/** By their name; or else by their shape, as slices are square and about as wide as the detector. */
export function areSlicesOf(one: Candidate, scan: Candidate): boolean {
  const [source, other] = [one.members[0], scan.members[0]];
  if (valuesIn(scan) === 0 || soundsLikeSlices(other) || soundsLikeWeights(other)) return false;
  if (soundsLikeSlices(source) && !one.angles)
    return (
      isStack(scan) || scan.angles || (isSquare(one) && (!isSquare(scan) || soundsLikeViews(other)))
    );
  if (!isSeries(one) || one.shape.length < 3 || !isSquare(one) || soundsLikeViews(source))
    return false;
  const [count, side] = one.shape;
  const columns = scan.shape[scan.shape.length - 1];
  // Square projections have oblong sinograms: one for each row, with a row for each view.
  const sinograms = scan.shape.join() === [side, count, side].join() && !soundsLikeViews(other);
  return (
    isStack(scan) && !isSquare(scan) && !sinograms && side >= columns / 4 && side <= columns * 2
  );
}
