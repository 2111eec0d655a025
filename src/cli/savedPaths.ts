/** What an experiment may know of where its files lie: enough to tell them apart, and no more. */
import { homedir } from 'node:os';
import { baseName, commonFolder, sharedStart, splitPath, type Path } from '../io/paths.ts';

/** Files that lie deeper than this below their common folder were gathered from far apart. */
const MAX_DEPTH = 2;

/** A relative path for each absolute one. */
export function savedPaths(paths: readonly string[], cwd = process.cwd()): string[] {
  const folders = paths.map((path) => splitPath(path).slice(0, -1));
  const top = commonFolder(folders);
  const here = splitPath(cwd);
  const isAt = (folder: Path) => top.join('/') === folder.join('/');
  let kept: Path[];
  if (top.length <= 1 || folders.some(({ length }) => length > top.length + MAX_DEPTH)) {
    kept = tellingEnds(folders);
  } else {
    // The top folder's own name tells a scan from the next one, whose files are called the same.
    const tells = sharedStart(top, here) === here.length || paths.length > 2;
    const named = tells && !isAt(here) && !isAt(splitPath(homedir()));
    kept = folders.map((folder) => folder.slice(top.length - Number(named)));
  }
  return paths.map((path, i) => [...kept[i], baseName(path)].join('/'));
}

/** The last names of each folder, as few as keep different folders different. */
function tellingEnds(folders: readonly Path[]): Path[] {
  const distinct = (some: readonly Path[]) => new Set(some.map((one) => one.join('/'))).size;
  for (let count = 0; ; count++) {
    const ends = folders.map((folder) => folder.slice(Math.max(0, folder.length - count)));
    if (distinct(ends) === distinct(folders)) return ends;
  }
}
