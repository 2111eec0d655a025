/** Where files lie, as lists of names: `flat/img_0000.tif` is `['flat', 'img_0000.tif']`. */
import type { ByteSource } from './dataFile.ts';

export type Path = readonly string[];

/** Takes either separator, and follows `.` and `..` as far as it can. */
export function splitPath(text: string): string[] {
  const parts: string[] = [];
  for (const part of text.split(/[\\/]/)) {
    if (part === '..' && (parts.at(-1) ?? '..') !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

export const baseName = (text: string) => splitPath(text).at(-1) ?? text;

/** How many names two paths share at their start. */
export function sharedStart(a: Path, b: Path): number {
  const first = a.findIndex((part, i) => part !== b[i]);
  return first < 0 ? a.length : first;
}

export const sharedEnd = (a: Path, b: Path) => sharedStart(a.toReversed(), b.toReversed());

/** The deepest folder that holds all of these folders. */
export function commonFolder(folders: readonly Path[]): Path {
  return folders.reduce((top, one) => top.slice(0, sharedStart(top, one)), folders[0] ?? []);
}

export type Located = Pick<ByteSource, 'name' | 'path' | 'blob'>;

/** The folder of each file: as the names say if any holds one, or else as the platform knows it. */
export function foldersOf(files: readonly Located[]): Path[] {
  const named = files.some(({ name }) => name !== baseName(name));
  return files.map(({ name, path, blob }) => {
    const known = path ?? (blob as File | undefined)?.webkitRelativePath;
    return splitPath(named ? name : (known ?? name)).slice(0, -1);
  });
}

/** The same file under another name. Its `read` may need its own `this`. */
export function renamed(source: ByteSource, name: string): ByteSource {
  return { ...source, name, size: source.size, read: (at, length) => source.read(at, length) };
}
