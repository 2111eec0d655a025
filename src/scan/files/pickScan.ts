/** Which of several files, or series of files, is the scan. */
import { messageOf, quote } from '../../core/errors.ts';
import { formatByExtension } from '../../io/formats.ts';
import { finding } from '../findings.ts';
import { doubt, type ScanWarning } from '../warnings.ts';
import {
  areSlicesOf,
  isSeries,
  isSquare,
  isStack,
  valuesIn,
  type Candidate,
  type Failure,
} from './candidates.ts';
import { bytesOf } from './linked.ts';
import { soundsLikeSlices, soundsLikeWeights, stemOf } from './names.ts';

/**
 * A series of pictures if there is one; else the file with angles, and then the largest array.
 * Finished slices come last. `peers` are the other scans of its kind.
 */
export function pickScan({
  candidates,
  failures,
}: {
  candidates: Candidate[];
  failures: Failure[];
}) {
  const slices = candidates.filter((one) => candidates.some((other) => areSlicesOf(one, other)));
  const [best, ...others] = candidates.toSorted(
    (a, b) =>
      +slices.includes(a) - +slices.includes(b) ||
      b.members.length - a.members.length ||
      +b.angles - +a.angles ||
      valuesIn(b) - valuesIn(a) ||
      // Ray weights are as large as their scan, and may be opened with it before they are named.
      +soundsLikeWeights(a.members[0]) - +soundsLikeWeights(b.members[0]) ||
      b.bytes - a.bytes,
  );
  throwIfLikelier(failures, best, candidates);
  if (!best) return undefined;

  const { name } = best.members[0];
  const warnings: ScanWarning[] = failures
    // Notes are not expected to hold numbers.
    .filter(({ members: [one] }) => formatByExtension(one.name) && !/\.txt$/i.test(one.name))
    .map(({ error }) => doubt(`A file beside the scan is not used. ${messageOf(error)}`));
  const take = ({ members: [{ name: file }] }: Candidate) => ({
    label: `Take ${quote(file)}`,
    options: { file },
  });
  const rivals = others.filter((one) => valuesIn(one) > 0 && !slices.includes(one));
  const rival = rivals.find((one) => !isSeries(best) || (isSeries(one) && isStack(one)));
  if (rival)
    warnings.push(doubt(`Several files hold a scan; ${quote(name)} is used.`, take(rival)));
  for (const one of slices.filter(({ members }) => !soundsLikeSlices(members[0]))) {
    const text = `The ${one.members.length} square pictures from ${quote(one.members[0].name)} on are taken for finished slices, and ${quote(name)} for the scan.`;
    if (one !== best) warnings.push(doubt(text, take(one)));
  }
  if (isSeries(best) && isSquare(best) && soundsLikeSlices(best.members[0])) {
    warnings.push(
      doubt(
        `By their names and their square shape, ${quote(name)} and the rest of its series are finished slices. A reconstruction needs the projections.`,
      ),
    );
  }
  const peers = rivals
    .filter(({ shape }) => shape.length === best.shape.length)
    .map(({ members }) => members[0]);
  const reason = isSeries(best)
    ? `It is the first of ${best.members.length} numbered pictures.`
    : 'It is the only file that holds a scan.';
  const found = rival
    ? finding(name, 'assumed', 'Several files hold a scan, and this one holds the most.')
    : finding(name, 'inferred', reason);
  return { ...best, peers, contested: rival !== undefined, finding: found, warnings };
}

/** The largest file is likely the scan, and a thumbnail must not stand in for it. */
function throwIfLikelier(failures: Failure[], best: Candidate | undefined, all: Candidate[]): void {
  const most = all.reduce((bytes, one) => Math.max(bytes, one.bytes), -1);
  const [failure] = failures
    .filter((one) => !best || !soundsLikeSlices(one.members[0]))
    .filter((one) =>
      best && isSeries(best)
        ? one.members.length >= best.members.length && bytesOf(one.members) > best.bytes
        : bytesOf(one.members) >= most,
    )
    .toSorted((a, b) => bytesOf(b.members) - bytesOf(a.members));
  if (!failure) return;
  // A header says better than its bare numbers what is wrong with the two.
  const header = failures.find(
    ({ members: [source] }) =>
      stemOf(source) === stemOf(failure.members[0]) && formatByExtension(source.name),
  );
  throw (header ?? failure).error;
}
