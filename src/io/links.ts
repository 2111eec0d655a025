import { InputError, quote } from '../core/errors.ts';
import { groupBy } from '../core/groupBy.ts';
import type { ByteSource } from './dataFile.ts';
import { baseName, foldersOf, sharedEnd, sharedStart, splitPath, type Path } from './paths.ts';

/** Follows links between files that were opened together, where there may be no disk to ask. */
export function linksAmong(files: readonly ByteSource[]) {
  const entries = foldersOf(files).map((folder, i) => ({
    file: files[i],
    path: [...folder, baseName(files[i].name)],
  }));
  const pathOf = new Map(entries.map(({ file, path }) => [file, path]));
  const byName = groupBy(entries, ({ file }) => baseName(file.name));
  const namesakes = (link: string) => byName.get(baseName(link)) ?? [];
  const at = (path: Path) =>
    namesakes(path.at(-1) ?? '').find((entry) => entry.path.join('/') === path.join('/'))?.file;
  const folderOf = (file: ByteSource) => pathOf.get(file)?.slice(0, -1) ?? [];
  return {
    /** The file just where the link says. */
    byPath: (from: ByteSource, link: string) =>
      at(splitPath(/^([\\/]|\w:)/.test(link) ? link : [...folderOf(from), link].join('/'))),

    /** A file that has moved: the one whose path ends most like the link, and then the nearest. */
    byName(from: ByteSource, link: string): ByteSource | undefined {
      // A file that lies beside a namesake of `from` is that one's: flat/p.raw is not for proj/p.mhd.
      const isFree = (file: ByteSource) =>
        file !== from && (at([...folderOf(file), baseName(from.name)]) ?? from) === from;
      const [best, second] = namesakes(link)
        .filter(({ file }) => isFree(file))
        .map(({ file, path }) => {
          const nearness = sharedStart(path, folderOf(from)) + 1 / path.length;
          return { file, path, score: 1000 * sharedEnd(path, splitPath(link)) + nearness };
        })
        .toSorted((a, b) => b.score - a.score);
      if (!second || best.score > second.score) return best?.file;
      const [one, other] = [best, second].map(({ path }) => quote(path.slice(-2).join('/')));
      throw new InputError(
        `${quote(baseName(from.name))} links to ${quote(link)}, which may be ${one} or ${other}. Leave one of them out.`,
      );
    },
  };
}
