import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { manualFiles } from '../../../src/manual/files.ts';
import { GLOSSARY } from '../../../src/ui/terms/glossary.ts';
import { manualUrl } from '../../../src/ui/terms/links.ts';

const root = fileURLToPath(new URL('../../../', import.meta.url));
const files = manualFiles(root);
const pages = [...files].filter(([name]) => name.endsWith('.html'));
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const sources = readdirSync(`${root}src/ui`, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => readFileSync(`${root}src/ui/${name}`, 'utf8'))
  .join('\n');

function resolves(link, from) {
  if (/^https:|^\.\.\/(index\.html|icon\.svg)$/.test(link)) return true;
  const [name, anchor] = decodeURI(link).split('#');
  const file = files.get(name || from);
  return file !== undefined && (!anchor || file.includes(` id="${anchor}"`));
}

test('every page of docs is built, and listed on every page', () => {
  const names = readdirSync(`${root}docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => name.replace(/md$/, 'html'));
  for (const name of ['index.html', ...names]) {
    const listed = all(files.get(name).split('<nav')[1], /href="([^"#]+)"/g);
    expect(listed.toSorted()).toEqual(['index.html', ...names].toSorted());
  }
});

test('the list has the order of the README’s table', () => {
  const [body, list] = files.get('index.html').split('<nav');
  const tabled = all(body.slice(body.lastIndexOf('<table')), /<tr>\s*<td[^>]*><a href="([^"#]+)"/g);
  expect(tabled.length).toBeGreaterThan(10);
  expect(all(list, /href="([^"#]+)"/g).filter((name) => tabled.includes(name))).toEqual(tabled);
});

test('every link, anchor, picture and font resolves', () => {
  const links = [
    ...pages.flatMap(([name, html]) =>
      all(html, /<\w[^>]* (?:href|src)="([^"]*)"/g).map((link) => [link, name]),
    ),
    ...all(files.get('manual.css'), /url\(([^)]*)\)/g).map((link) => [link, 'manual.css']),
  ];
  expect(links).toContainEqual(['tests-reference-README.html', 'projectors.html']);
  expect(links.filter(([link, from]) => !resolves(link, from))).toEqual([]);
});

test('so does every link from the studio', () => {
  const links = all(sources, /manualUrl\(('[^)]*')\)/g).map((names) =>
    manualUrl(...all(names, /'([^']*)'/g)).replace('manual/', ''),
  );
  expect(links).toContain('theory.html');
  expect(links.filter((link) => !resolves(link))).toEqual([]);
});

test('the glossary lists the tooltips, word for word', () => {
  const rows = files.get('glossary.html').matchAll(/<strong>(.*)<\/strong><\/td>\s*<td.*?>(.*)</g);
  expect([...rows].map((row) => row.slice(1)).toSorted()).toEqual(
    Object.values(GLOSSARY).toSorted(),
  );
});

test('no TeX is left unset, and none asks for a font that is not shipped', () => {
  const prose = pages.map(([, html]) => html.replaceAll(/<(code|annotation)\b[^]*?<\/\1>/g, ''));
  expect(prose.join().match(/.{0,30}\$.{0,30}/g)).toBeNull();
  const otherFonts = /\\(math(bb|bf|cal|frak|it|scr|sf|tt)|text(bf|it|sf|tt)|boldsymbol)\b|amsrm/g;
  expect([sources, ...pages].join().match(otherFonts)).toBeNull();
  const fonts = [...files.keys()].filter((name) => name.startsWith('KaTeX'));
  expect(fonts.map((name) => name.split('.')[1])).toEqual(Array(6).fill('woff2'));
});
