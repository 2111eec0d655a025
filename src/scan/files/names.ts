/** What a file's name says about it. */
import type { ByteSource } from '../../io/dataFile.ts';
import { baseName, sharedStart, splitPath } from '../../io/paths.ts';
import type { FileRole } from '../reader.ts';

export type Named = Pick<ByteSource, 'name' | 'folder'>;

const word = (words: string) => new RegExp(`(^|[^a-z])(${words})([^a-z]|$)`);
const DARK = word('(data_?)?darks?(_?(fields?|end|hst|current))?|d[cfi]');
const FLAT = word('(flat|white|bright)s?(_?fields?)?|open_?beam|ref(hst)?|ob|ff|io|i0');
const ANGLES = word('angles?(deg|rad)?|thetas?|(raw)?tlt|tilts?');
const WEIGHTS = word('(ray)?weights?');
const SLICES = word('recs?|recon?s?|reconstruct(ed|ions?)|slices?|vol(ume)?s?|fbp|sirt|gridrec');
const VIEWS = word('proj(ection)?s?|prj|radio(graph)?s?|sino(gram)?s?|views?');
const NOTES = word('licen[cs]es?|read_?me|(change)?log(file)?s?|notes?');
const PAPERWORK =
  /^(\.|licen[cs]e|readme|copying|notice|thumbs\.db$)|(\.(md|pdf|log|xml|ini|cfg|info|html?|docx?|ya?ml|py|m|sh|xtekct|pc[ajpr]|vg[il]|mdoc|com|xf|xtilt|md5|sha256)|_ctdata\.txt)$/;

const wordsOf = (name: string) => name.replaceAll(/([a-z])([A-Z][a-z])/g, '$1_$2').toLowerCase();
/** Its own name, and then its folder's. The top folder is the scan's, and is called anything. */
const namesOf = ({ name, folder = '' }: Named) => [baseName(name), baseName(folder)].map(wordsOf);

export const isPaperwork = ({ name }: Named) => PAPERWORK.test(baseName(name).toLowerCase());
/** The tilts of an electron microscope's series, as IMOD and SerialEM write them. */
export const isTiltList = ({ name }: Named) => /\.(raw)?tlt$/i.test(name);

/** `series` of `series.mrc` */
export const stemOf = ({ name }: Named) =>
  baseName(name)
    .replace(/\.[a-z]\w*$/i, '')
    .toLowerCase();

/**
 * The role suggested by the name or, failing that, by the folder: `flats/0001.tif`. What a file's
 * path has in common with that of the `scan` says nothing: `dark_chocolate_flat.tif` is a flat.
 */
export function roleByName(source: Named, scan?: Named): FileRole {
  if (isPaperwork(source)) return 'ignored';
  if (/\.json$/i.test(source.name)) return 'geometry';
  if (isTiltList(source)) return 'angles';
  const sample = scan ? namesOf(scan).map((name) => name.replace(/\.\w+$/, '')) : [];
  const own = namesOf(source).map((name) => withoutStart(name, sample));
  for (const words of own) {
    if (DARK.test(words)) return 'dark';
    if (FLAT.test(words)) return 'flat';
  }
  return 'data';
}

/** Without the words that it starts with in common with one of the `others`, if there are two or more. */
function withoutStart(name: string, others: string[]): string {
  const split = (text: string) => splitPath(text.replaceAll(/[^a-z]+/g, '/'));
  const words = split(name);
  const counts = others.map(split).map((other) => {
    const count = sharedStart(other, words);
    return count > 1 || count === other.length ? count : 0;
  });
  const count = Math.max(0, ...counts);
  return name.replace(new RegExp(`^([^a-z]*[a-z]+){${count}}`), '');
}

/** Paperwork, or a text that is called so: `scan_log.txt`. Only its contents tell for sure. */
export const soundsLikeNotes = (source: Named) =>
  isPaperwork(source) ||
  (/^[^.]*$|\.txt$/i.test(baseName(source.name)) && namesOf(source).some((one) => NOTES.test(one)));
export const soundsLikeAngles = ({ name }: Named) => ANGLES.test(baseName(name).toLowerCase());
export const soundsLikeWeights = ({ name }: Named) => WEIGHTS.test(name.toLowerCase());
export const soundsLikeViews = (source: Named) => namesOf(source).some((name) => VIEWS.test(name));

/** Finished slices: `scan_rec0001.tif`, `recon/0001.tif`, but not `slices/sino_0001.tif`. */
export function soundsLikeSlices(source: Named): boolean {
  const names = namesOf(source);
  return names.some((name) => SLICES.test(name)) && !names.some((name) => name.includes('sino'));
}

/** Numbers count by their value, so that `p2` comes before `p10`. */
const collator = new Intl.Collator('en', { numeric: true });
export const byName = (a: Named, b: Named) => collator.compare(a.name, b.name);
