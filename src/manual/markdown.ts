/** Markdown as GitHub shows it: with its anchors for headings, and with TeX. */
import katex from 'katex';
import { Marked, Renderer, type TokenizerAndRendererExtension } from 'marked';

/** A table's cell with more characters is given room for several words a line. */
const PROSE_LENGTH = 45;

export interface Heading {
  depth: number;
  id: string;
  html: string;
}

/** `address` gives the target that a link or an image has in the result. Faulty TeX throws. */
export function renderMarkdown(markdown: string, address: (href: string) => string) {
  const headings: Heading[] = [];
  const uses = new Map<string, number>();
  const marked = new Marked({
    extensions: [
      maths('block', /^\$\$([^]+?)\$\$ *(?:\n|$)/),
      // No space inside either dollar and no digit after, so that prices stay text.
      maths('inline', /^\$(?![\s$])([^$]*?[^\s$])\$(?!\d)/),
    ],
    walkTokens(token) {
      if (token.type === 'link' || token.type === 'image') token.href = address(token.href);
    },
    renderer: {
      heading({ tokens, depth }) {
        const html = this.parser.parseInline(tokens);
        const slug = slugOf(html);
        const earlier = uses.get(slug) ?? 0;
        uses.set(slug, earlier + 1);
        const id = earlier ? `${slug}-${earlier}` : slug;
        headings.push({ depth, id, html });
        return `<h${depth} id="${id}">${html}</h${depth}>\n`;
      },
      table(token) {
        return scrolling(Renderer.prototype.table.call(this, token));
      },
      tablecell(cell) {
        const html = Renderer.prototype.tablecell.call(this, cell);
        const prose = html.replaceAll(/<math[^]*?<\/math>|<[^>]*>/g, '').length > PROSE_LENGTH;
        return prose ? html.replace('<td', '<td class="prose"') : html;
      },
      code(token) {
        if (token.lang === 'math') return typeset(token.text, 'block');
        return scrolling(Renderer.prototype.code.call(this, token));
      },
    },
  });
  return { html: marked.parse(markdown, { async: false }), headings };
}

const slugOf = (html: string) =>
  html
    .replaceAll(/<[^>]*>|&#?\w+;/g, '')
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{M}\p{Nd}_ -]/gu, '')
    .replaceAll(' ', '-');

/** What is wider than the page scrolls by itself, which a keyboard can do only once it has focus. */
const scrolling = (html: string) => `<div class="scrolls" tabindex="0">${html}</div>\n`;

type Level = 'block' | 'inline';

function typeset(tex: string, level: Level): string {
  const html = katex.renderToString(tex, { displayMode: level === 'block', strict: true });
  return level === 'block' ? scrolling(html) : html;
}

const maths = (level: Level, pattern: RegExp): TokenizerAndRendererExtension => ({
  name: `${level} maths`,
  level,
  start: (text) => (level === 'inline' ? text.indexOf('$') : undefined),
  tokenizer(text) {
    const [raw, tex] = pattern.exec(text) ?? [];
    return raw ? { type: `${level} maths`, raw, tex } : undefined;
  },
  renderer: ({ tex }) => typeset(tex, level),
});
