import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';

/** The target of a Markdown link, inline or by reference, unless it is a URL or an anchor. */
const LINK = /\](?:\(|: +)(?![a-z]+:)([^\s)#]+)/gi;

/**
 * The manual's pages and all that they link to, which it takes in also from outside docs/.
 * @param {string} root
 */
export function manualSources(root) {
  const pages = readdirSync(join(root, 'docs')).map((name) => `docs/${name}`);
  const paths = new Set(['README.md', ...pages.toSorted()]);
  /** @param {string} path */
  const isFile = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.isFile();
  // The set grows as links are met.
  for (const path of paths) {
    if (!path.endsWith('.md') || !isFile(path)) continue;
    for (const [, link] of readFileSync(join(root, path), 'utf8').matchAll(LINK)) {
      const target = posix.join(posix.dirname(path), link.replaceAll('%20', ' '));
      if (isFile(target)) paths.add(target);
    }
  }
  return [...paths];
}
