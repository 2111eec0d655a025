/** Telling apart files that were opened together by where they lie. */
import { InputError, quote } from '../../core/errors.ts';
import { groupBy } from '../../core/groupBy.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { baseName, commonFolder, foldersOf, splitPath, type Located } from '../../io/paths.ts';
import { listed } from '../findings.ts';

/** Names are bare, but in a folder where one is also found elsewhere they begin with the folder. */
export function placesOf(files: readonly Located[]) {
  const folders = foldersOf(files);
  const top = commonFolder(folders);
  const places = files.map(({ name }, i) => ({
    name: baseName(name),
    folder: folders[i].slice(top.length).join('/'),
    top: top.join('/'),
  }));
  const clashing = new Set(
    [...groupBy(places, ({ name }) => name).values()]
      .filter((namesakes) => namesakes.length > 1)
      .flatMap((namesakes) => namesakes.map(({ folder }) => folder)),
  );
  return places.map((place) =>
    place.folder && clashing.has(place.folder) ? { ...place, name: pathOf(place) } : place,
  );
}

type Placed = Pick<ByteSource, 'name' | 'folder' | 'top'>;

const pathOf = ({ folder, name }: Placed) => (folder ? `${folder}/` : '') + baseName(name);

/**
 * What an option's value stands for: a file, or the files of a folder, by the path from the top
 * folder or by an end of the path that fits only one. It may be listed once for each that it fits.
 */
export function filesNamed(name: string, sources: readonly ByteSource[], times = 1): ByteSource[] {
  const wanted = splitPath(name).join('/');
  const endsWell = ({ top }: Placed, path: string) =>
    `/${top ? `${top}/` : ''}${path}`.endsWith(`/${wanted}`);
  const base = baseName(name);
  const namesakes = sources.filter((source) => source.name.endsWith(base));
  const inFolders = sources.filter(({ folder }) => folder);
  const folderOf = ({ folder = '' }: Placed) => folder;
  for (const [candidates, whereIs] of [
    [namesakes, pathOf],
    [inFolders, folderOf],
  ] as const) {
    const exact = candidates.filter((source) => whereIs(source) === wanted);
    if (exact.length > 0) return exact;
    const found = candidates.filter((source) => endsWell(source, whereIs(source)));
    const places = [...new Set(found.map(whereIs))];
    if (places.length > times) {
      throw new InputError(
        `${quote(name)} could be any of ${listed(places)}. Name it with its folder.`,
      );
    }
    if (found.length > 0) return found;
  }
  return [];
}

/** The same for an option that takes several, under each of its values. */
export function filesListed(names: string | string[] | undefined, sources: readonly ByteSource[]) {
  return [...groupBy([names ?? []].flat(), String)].map(([name, { length }]) => ({
    name,
    files: filesNamed(name, sources, length),
  }));
}
