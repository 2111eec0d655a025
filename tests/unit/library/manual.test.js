import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const root = new URL('../../../', import.meta.url);
const read = (url) => readFileSync(url, 'utf8');
const pages = ['README.md', ...readdirSync(new URL('docs', root)).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => new URL(path, root));

test('every link in the manual leads to a file, and to a heading in it', () => {
  const anchorsOf = (url) =>
    [...read(url).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)]
      .map(([, link]) => new URL(link, page))
      .filter(
        (url) =>
          !existsSync(url) ||
          (url.hash && !anchorsOf(url).includes(decodeURIComponent(url.hash.slice(1)))),
      )
      .map(String),
  );
  expect(broken).toEqual([]);
});
