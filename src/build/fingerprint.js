import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A hash of the names and the contents of these files and folders. Their dates do not count.
 * @param {string} root
 * @param {string[]} paths
 */
export function fingerprint(root, paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  function add(path) {
    const file = join(root, path);
    const found = statSync(file, { throwIfNoEntry: false });
    if (found?.isDirectory()) {
      for (const name of readdirSync(file).toSorted()) add(`${path}/${name}`);
    } else if (found?.isFile()) {
      hash.update(`${path}\0${found.size}\0`).update(readFileSync(file));
    }
  }
  paths.forEach(add);
  return hash.digest('hex');
}
