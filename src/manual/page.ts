import type { Heading } from './markdown.ts';

export interface Page {
  /** Of its file. */
  name: string;
  /** Whether the list of pages has it. */
  listed: boolean;
  html: string;
  headings: Heading[];
}

/** Takes the theme that state/preferences.ts has stored, before anything is painted. */
const FOLLOW_THEME = `
let theme;
try { theme = JSON.parse(localStorage['adjoint-studio']).state.theme; } catch {}
if (theme !== 'light' && theme !== 'dark')
  theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
document.documentElement.dataset.theme = theme;`;

const titleOf = ({ name, headings }: Page) =>
  name === 'index.html' ? 'Overview' : (headings[0]?.html.replaceAll(/<[^>]*>/g, '') ?? name);

function entry(page: Page, current: boolean): string {
  if (!current) return `<li><a href="${page.name}">${titleOf(page)}</a></li>`;
  const sections = page.headings
    .filter(({ depth }) => depth === 2)
    .map(({ id, html }) => `<li><a href="#${id}">${html}</a></li>`);
  const below = sections.length > 0 ? `<ul>${sections.join('')}</ul>` : '';
  return `<li><a href="${page.name}" aria-current="page">${titleOf(page)}</a>${below}</li>`;
}

/** Every address is relative, so the manual works under any path. */
export function pageHtml(page: Page, pages: Page[]): string {
  const entries = pages.filter(({ listed }) => listed).map((each) => entry(each, each === page));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleOf(page)} · Adjoint Studio manual</title>
<script>{${FOLLOW_THEME}}</script>
<link rel="icon" href="../icon.svg" type="image/svg+xml">
<link rel="stylesheet" href="manual.css">
</head>
<body>
<header>
<a class="name" href="index.html"><img src="../icon.svg" alt="" width="24" height="24">Manual</a>
<a class="to-pages" href="#all-pages">Pages</a>
<a href="../index.html">Open the studio</a>
</header>
<main>
${page.html}</main>
<nav id="all-pages" aria-label="Pages"><ul>
${entries.join('\n')}
</ul></nav>
</body>
</html>
`;
}
