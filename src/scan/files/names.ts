/** What a file's name says about it. */
import type { ByteSource } from '../../io/dataFile.ts';
import type { FileRole } from '../reader.ts';

const word = (words: string) => new RegExp(`(^|[^a-z])(${words})([^a-z]|$)`);
const DARK = word('(data_?)?darks?(_?(fields?|end|hst|current))?|d[cfi]');
const FLAT = word('(flat|white|bright)s?(_?fields?)?|open_?beam|ref(hst)?|ob|ff|io|i0');
const ANGLES = word('angles?(deg|rad)?|thetas?|(raw)?tlt|tilts?');
const WEIGHTS = word('(ray)?weights?');
const PAPERWORK =
  /^(\.|licen[cs]e|readme|copying|notice|thumbs\.db$)|\.(md|pdf|log|xml|ini|cfg|info|html?|docx?|ya?ml|py|m|sh|xtekct|pca|md5|sha256)$/;

export const isPaperwork = ({ name }: ByteSource) => PAPERWORK.test(name.toLowerCase());

/** The role suggested by the name or, failing that, by the folder: `flats/0001.tif`. */
export function roleByName(source: ByteSource): FileRole {
  if (isPaperwork(source)) return 'ignored';
  if (/\.json$/i.test(source.name)) return 'geometry';
  for (const name of [source.name, folderOf(source).at(-1) ?? '']) {
    const words = name.replaceAll(/([a-z])([A-Z][a-z])/g, '$1_$2').toLowerCase();
    if (DARK.test(words)) return 'dark';
    if (FLAT.test(words)) return 'flat';
  }
  return 'data';
}

export const soundsLikeAngles = ({ name }: ByteSource) => ANGLES.test(name.toLowerCase());
export const soundsLikeWeights = ({ name }: { name: string }) => WEIGHTS.test(name.toLowerCase());

/** Numbers count by their value, so that `p2` comes before `p10`. */
const collator = new Intl.Collator('en', { numeric: true });
export const byName = (a: ByteSource, b: ByteSource) => collator.compare(a.name, b.name);

/** Files of one folder whose names differ only in their numbers, the largest group first. */
export function groupSeries(sources: readonly ByteSource[]): ByteSource[][] {
  const groups = new Map<string, ByteSource[]>();
  for (const source of sources.toSorted(byName)) {
    const pattern = source.name.replaceAll(/-?\d+(\.\d+)?/g, '#');
    const key = [...folderOf(source), pattern].join('/');
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(source);
  }
  return [...groups.values()].toSorted((a, b) => b.length - a.length);
}

/** The first file whose numbers do not go on from those before it, as after a lost projection. */
export function breakInNumbering(series: readonly ByteSource[]): ByteSource | undefined {
  const numbers = series.map(({ name }) => (name.match(/\d+/g) ?? []).map(Number));
  const stepTo = (i: number) => numbers[i].map((n, k) => n - numbers[i - 1][k]).join();
  return series.find((_, i) => i > 1 && stepTo(i) !== stepTo(1));
}

function folderOf({ path, blob }: ByteSource): string[] {
  const whole = path ?? (blob as File | undefined)?.webkitRelativePath ?? '';
  return whole.split(/[\\/]/).slice(0, -1);
}
