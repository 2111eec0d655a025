/** Which of the files at hand an experiment's references mean. Folders get moved and renamed. */
import { InputError, quote } from '../core/errors.ts';
import { groupBy } from '../core/groupBy.ts';
import { baseName, commonFolder, foldersOf, sharedEnd, splitPath } from '../io/paths.ts';
import type { Located, Path } from '../io/paths.ts';
import type { FileReference } from './experiment.ts';

/** `flat/img_0000.tif` */
export const pathOf = ({ folder, name }: FileReference) => (folder ? `${folder}/${name}` : name);

/** For a file whose name may begin with its folders. */
export function referenceTo(file: FileReference): FileReference {
  const path = pathOf(file);
  const folder = splitPath(path).slice(0, -1).join('/');
  return { name: baseName(path), size: file.size, ...(folder && { folder }) };
}

const keyOf = ({ name, size }: FileReference) => `${size} ${baseName(name)}`;

/** A folder at hand, and its files under their name and size. */
interface Shelf<File> {
  path: Path;
  files: Map<string, File[]>;
}

/**
 * For each reference, the files of its name and size that fit it best: none if it is missing, and
 * several if there is no telling. What lay in one folder is taken from one folder.
 */
export function matchFiles<File extends Located & { size: number }>(
  references: readonly FileReference[],
  files: readonly File[],
): File[][] {
  const wanted = references.map(referenceTo);
  const shelves = shelvesOf(files);
  const outermost = commonFolder(shelves.map(({ path }) => path));
  const groups = [...groupBy(wanted, ({ folder = '' }) => folder)].map(([folder, members]) => ({
    path: splitPath(folder),
    members,
  }));
  const top = commonFolder(groups.map(({ path }) => path));
  const held = (shelf: Shelf<File>, some: FileReference[]) =>
    new Set(some.map(keyOf).filter((key) => shelf.files.has(key))).size;
  const fits = groups.flatMap((group) =>
    shelves
      .map((shelf) => ({ group, shelf, count: held(shelf, group.members) }))
      .filter(({ count }) => count > 0)
      .map((fit) => ({ ...fit, shared: sharedEnd(group.path, fit.shelf.path) })),
  );
  type Fit = (typeof fits)[number];

  const isWhole = ({ group, shared }: Fit) => shared > 0 && shared === group.path.length;
  const renamed = fits.some(isWhole) ? 0 : top.length;
  const byKey = groupBy(wanted, keyOf);
  const isUnique = (reference: FileReference) => byKey.get(keyOf(reference))?.length === 1;
  // Only the top folder may have another name, unless the files were gathered in one place.
  const allowed = ({ group, shelf, shared }: Fit) =>
    shared >= group.path.length - renamed ||
    (group.members.every(isUnique) &&
      (shelf.path.length === outermost.length || held(shelf, wanted) === wanted.length));
  const compare = (a: Fit, b: Fit) =>
    b.shared - a.shared || b.count - a.count || a.shelf.path.length - b.shelf.path.length;
  const ranked = fits.filter(allowed).toSorted(compare);

  // Early experiments name no folders, though their files may lie in several.
  const scattered = wanted.every(({ folder }) => !folder);
  const found = new Map<FileReference, File[]>();
  const owners = new Map<File, Fit['group']>();
  for (const group of new Set(ranked.map((fit) => fit.group))) {
    const own = ranked.filter((fit) => fit.group === group);
    for (const [key, twins] of groupBy(group.members, keyOf)) {
      const [best] = scattered ? own.filter(({ shelf }) => shelf.files.has(key)) : own;
      const free = (best ? own.filter((fit) => compare(fit, best) === 0) : [])
        .map(({ shelf }) => shelf.files.get(key)?.[0])
        .filter((file): file is File => file !== undefined && !owners.has(file));
      for (const file of free) owners.set(file, group);
      twins.forEach((twin, i) => found.set(twin, free.length === twins.length ? [free[i]] : free));
    }
  }
  return wanted.map((reference) => found.get(reference) ?? []);
}

function shelvesOf<File extends Located & { size: number }>(files: readonly File[]): Shelf<File>[] {
  const folders = foldersOf(files);
  return [...groupBy(files.keys(), (i) => folders[i].join('/')).values()].map((indices) => ({
    path: folders[indices[0]],
    files: groupBy(
      indices.map((i) => files[i]),
      keyOf,
    ),
  }));
}

/** The one file for each reference, or an error that says what is amiss. */
export function findFiles<File extends Located & { size: number }>(
  references: readonly FileReference[],
  files: readonly File[],
): File[] {
  const folders = foldersOf(files);
  const shown = (file: File) =>
    quote([...folders[files.indexOf(file)].slice(-2), baseName(file.name)].join('/'));
  return matchFiles(references, files).map((found, i) => {
    if (found.length === 1) return found[0];
    const { name, size } = referenceTo(references[i]);
    const path = quote(pathOf(references[i]));
    if (found.length > 1) {
      throw new InputError(
        `This experiment needs ${path}, which may be ${shown(found[0])} or ${shown(found[1])}. Give only the folder that holds the right one.`,
      );
    }
    const namesakes = files.filter((file) => baseName(file.name) === name);
    const resized = namesakes.find((file) => file.size !== size);
    throw new InputError(
      resized
        ? `${path} has ${resized.size} bytes, but the experiment was made with one of ${size} bytes.`
        : `This experiment needs the file ${path}, which is not stored in it.`,
    );
  });
}
