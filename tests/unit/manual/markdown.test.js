import { expect, test } from 'vitest';
import { renderMarkdown } from '../../../src/manual/markdown.ts';

const render = (markdown) => renderMarkdown(markdown, (href) => href);
const texOf = (markdown) =>
  [...render(markdown).html.matchAll(/<annotation[^>]*>([^<]*)/g)].map(([, tex]) => tex.trim());

test('headings get GitHub’s anchors', () => {
  const titles = ['`--assess`', "The proof's verdict", 'λ from the data', 'GPU.js', 'GPU.js'];
  const { headings } = render(titles.map((title) => `## ${title}`).join('\n'));
  expect(headings.map(({ id }) => id)).toEqual([
    '--assess',
    'the-proofs-verdict',
    'λ-from-the-data',
    'gpujs',
    'gpujs-1',
  ]);
});

test.each([
  ['Both $R^*$ and $V^*$, with $x$.', ['R^*', 'V^*', 'x'], false],
  ['| a |\n| - |\n| $x_i + y_i$ |', ['x_i + y_i'], false],
  ['$$\n\\|x\\|\n$$', ['\\|x\\|'], true],
  ['```math\na \\, b\n```', ['a \\, b'], true],
  ['From $5 to $6, or $5-$6.', [], false],
  ['`$a$` and\n\n```sh\n$first:$end\n```', [], false],
])('the TeX in %j', (markdown, tex, displayed) => {
  expect(texOf(markdown)).toEqual(tex);
  expect(render(markdown).html.includes('katex-display')).toBe(displayed);
});

test('faulty TeX is an error that quotes it', () => {
  expect(() => render('$\\lamda$')).toThrow(/\\lamda/);
});
