/** An angle for each image, where there may be fewer or more images than the notes list. */
import { brief, counted } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { doubt, note, type ScanWarning } from '../warnings.ts';
import { mustBeGiven, untilGiven } from './needs.ts';
import type { Views } from './scanner.ts';

const [PROJECTION, UNUSED] = [0, 3];

/** An image's number, not its place in the series, gives its angle. */
export function fitViews(
  notes: string,
  { count, first, spare, angleOf, from }: Views,
  numbers: number[],
  warnings: ScanWarning[],
): Pick<Metadata, 'angles' | 'keys'> {
  // A whole series may have been renumbered, from 0 or from anywhere.
  const start = numbers.length >= count || numbers[0] < first ? numbers[0] : first;
  const views = numbers.map((number) => number - start);
  const used = views.filter((view) => view < count).length;
  const extra = views.length - used;
  // Adding 0 turns −0 into 0.
  const at = (view: number) => (angleOf(view) ?? angleOf(count - 1) ?? NaN) + 0;
  const listing = `${notes} lists ${counted(count, 'view')}`;

  if (used < 2) {
    warnings.push(mustBeGiven(`${listing}, which the images’ numbers do not fit`, 'angles'));
    return {};
  }
  if (extra === spare && views.at(-1) === count) {
    warnings.push(note(`${listing}. The one image more, which closes the scan, is left out.`));
  } else if (extra > 0) {
    warnings.push(doubt(`${listing}, which leaves out the last ${counted(extra, 'image')}.`));
  }
  const unbroken = views[used - 1] === used - 1;
  if (used < count && !(spare === -1 && unbroken && used === count - 1)) {
    const fewer = `${listing}, but only ${used} of them are here`;
    const end = at(count - 1) + (at(count - 1) - at(0)) / (count - 1);
    const text = `${fewer}. They are taken as the first ones, up to ${brief(at(used - 1))}°. That is wrong if they were thinned out and numbered anew.`;
    const options = { angles: { start: at(0), end } };
    const warning = unbroken
      ? doubt(text, { label: 'Spread them over the whole scan', options })
      : note(`${fewer}. Each has the angle that belongs to the number in its name.`);
    warnings.push(untilGiven(warning, 'angles'));
  }
  return {
    angles: { values: views.map(at), origin: 'file', from, unit: 'degrees' },
    keys: extra > 0 ? views.map((view) => (view < count ? PROJECTION : UNUSED)) : undefined,
  };
}
