/** The manual's files: README.md and docs/*.md as pages, with all that they link to. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { renderMarkdown } from './markdown.ts';
import { pageHtml, type Page } from './page.ts';
import { styleFiles } from './styles.ts';

const FRONT = 'README.md';

/** By their names in the manual's folder. `root` is the repository's. */
export function manualFiles(root: string): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>(styleFiles());
  const pages: Page[] = [];
  // The set grows as links are met, and the loop below goes on to what is added.
  const paths = new Set([FRONT]);

  function follow(from: string, href: string): string {
    if (/^([a-z]+:|#)/i.test(href)) return href;
    const [target, anchor] = href.split('#');
    const path = posix.join(posix.dirname(from), decodeURI(target));
    // A dead link is for the tests to report, and does not stop a build.
    if (path.startsWith('..') || !statSync(join(root, path), { throwIfNoEntry: false })?.isFile())
      return href;
    // The README ends with its table of pages, and the list of pages takes that order.
    if (from === FRONT && path !== FRONT) paths.delete(path);
    paths.add(path);
    return nameOf(path) + (anchor ? `#${anchor}` : '');
  }
  for (const path of paths) {
    const content = readFileSync(join(root, path));
    if (!path.endsWith('.md')) files.set(nameOf(path), content);
    else
      pages.push({
        name: nameOf(path),
        listed: path === FRONT || path.startsWith('docs/'),
        ...renderMarkdown(content.toString(), (href) => follow(path, href)),
      });
    if (path !== FRONT) continue;
    for (const name of readdirSync(join(root, 'docs')).toSorted())
      if (name.endsWith('.md')) paths.add(`docs/${name}`);
  }
  for (const page of pages) files.set(page.name, pageHtml(page, pages));
  return files;
}

/** All lie in one folder. What is neither a page nor a picture is shown as plain text. */
function nameOf(path: string): string {
  if (path === FRONT) return 'index.html';
  const name = path.replace(/^docs\//, '').replaceAll('/', '-');
  if (name.endsWith('.md')) return name.replace(/md$/, 'html');
  return /\.(png|svg|jpg|gif|webp)$/.test(name) ? name : `${name}.txt`;
}
