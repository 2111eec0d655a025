/** The user's files. They never leave the browser; small sets are also kept for a reload. */
import { createStore, get, set } from 'idb-keyval';
import { create } from 'zustand';
import { filesOf, type FileReference, type Source } from '../experiment/experiment.ts';
import { matchFiles, pathOf, referenceTo } from '../experiment/fileReferences.ts';
import type { FileSet } from '../live/jobs.ts';

const MAX_KEPT_BYTES = 2 ** 28;
const KEY = 'files';
const shelf = () => createStore('adjoint-studio', 'kept');

export const useFiles = create<FileSet>(() => ({ files: [], revision: 0 }));

export { referenceTo };
export const keyOf = (file: FileReference) => `${file.size} ${pathOf(file)}`;

/**
 * A file from a folder is named by its path, as only its name is sure to reach a worker or outlast
 * a reload. The new file refers to the old one's bytes and copies none.
 */
export const withPath = (file: File, path: string) =>
  path.includes('/') && path !== file.name
    ? new File([file], path, { lastModified: file.lastModified })
    : file;

/** Earlier files stay, for the back button, unless one of these has the same path and size. */
export function addFiles(added: File[]): void {
  const keys = new Set(added.map(keyOf));
  useFiles.setState(({ files, revision }) => ({
    files: [...added, ...files.filter((file) => !keys.has(keyOf(file)))],
    revision: revision + 1,
  }));
  const fits = added.reduce((sum, file) => sum + file.size, 0) <= MAX_KEPT_BYTES;
  // Storage may be full or forbidden. A reload then asks for the files again.
  void (async () => set(KEY, fits ? added : [], shelf()))().catch(() => {});
}

export async function recallFiles(): Promise<void> {
  const kept = await (async () => get<File[]>(KEY, shelf()))().catch(() => undefined);
  if (kept?.length)
    useFiles.setState(({ files, revision }) => ({
      files: [...files, ...kept],
      revision: revision + 1,
    }));
}

export function fileSetFor(source: Source): FileSet {
  return filesOf(source).length > 0 ? useFiles.getState() : { files: [], revision: -1 };
}

/** Those of these files that the page holds, under the paths that the references give them. */
export function heldFiles(references: FileReference[]): File[] {
  return matchFiles(references, useFiles.getState().files).flatMap(([file], i) =>
    file ? withPath(file, pathOf(references[i])) : [],
  );
}

/** A reference that names a folder is met only by that folder, as the next scan may have the same names. */
export function missingFiles(source: Source): FileReference[] {
  const { files } = useFiles.getState();
  const present = new Set(files.map(keyOf));
  const references = filesOf(source);
  const found = matchFiles(references, files);
  return references.filter((one, i) => (one.folder ? !present.has(keyOf(one)) : !found[i].length));
}

/** The files, with those that the source lacks under the paths that it knows. Undefined if it lacks none of them. */
export function asAwaited(source: Source, files: File[]): File[] | undefined {
  const missing = new Set(missingFiles(source));
  const references = filesOf(source);
  const awaited = new Map<File, FileReference>();
  for (const [i, found] of matchFiles(references, files).entries()) {
    if (found.length === 1 && missing.has(references[i])) awaited.set(found[0], references[i]);
  }
  if (awaited.size === 0) return undefined;
  return files.map((file) => withPath(file, pathOf(awaited.get(file) ?? file)));
}
