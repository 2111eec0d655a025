import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { withNeededFonts } from './fonts.ts';

const { resolve } = createRequire(import.meta.url);
const read = (id: string) => readFileSync(resolve(id), 'utf8');

/** The manual's one style sheet, in the studio's colours, and the fonts that it names. */
export function styleFiles(): [name: string, content: string | Buffer][] {
  const fonts: [string, Buffer][] = [];
  const sheets = ['@fontsource-variable/inter/wght.css', 'katex/dist/katex.min.css'].map((id) =>
    withNeededFonts(read(id)).replaceAll(/url\(([^)]+\.woff2)\)/g, (_, path: string) => {
      fonts.push([basename(path), readFileSync(join(dirname(resolve(id)), path))]);
      return `url(${basename(path)})`;
    }),
  );
  const colours = read('../ui/theme.css').match(/^:root[^{]*{[^}]*}/gm) ?? [];
  return [['manual.css', [...sheets, ...colours, read('./manual.css')].join('\n')], ...fonts];
}
