/** KaTeX's style sheet names 60 font files, and all that it names would be shipped and cached. */
import type { Plugin } from 'vite';

/** KaTeX's upright and italic letters and its large brackets and operators; Inter's Latin and Greek. */
const NEEDED = /(KaTeX_(Main-Regular|Math-Italic|Size\d-Regular)|(latin|greek)-wght-normal)\.woff2/;

export const withNeededFonts = (css: string) =>
  css.replaceAll(/@font-face\s*{[^}]*}/g, (face) =>
    NEEDED.test(face) ? face.replace(/(format\("woff2"\))[^;}]*/, '$1') : '',
  );

export const katexFonts: Plugin = {
  name: 'katex-fonts',
  enforce: 'pre',
  transform: { filter: { id: /katex\/dist\/katex\.css$/ }, handler: withNeededFonts },
};
