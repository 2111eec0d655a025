/** Puts the manual beside the page, in a build and in the development server. */
import { extname } from 'node:path';
import type { Plugin } from 'vite';
import { manualFiles } from './files.ts';
import { katexFonts } from './fonts.ts';

/** Browsers tell the other kinds by their content. */
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

const pages: Plugin = {
  name: 'manual',
  generateBundle() {
    for (const [name, source] of manualFiles(this.environment.config.root))
      this.emitFile({ type: 'asset', fileName: `manual/${name}`, source });
  },
  configureServer({ middlewares, config }) {
    let files: ReturnType<typeof manualFiles> | undefined;
    middlewares.use(`${config.base}manual`, ({ url = '/', originalUrl }, response) => {
      if (originalUrl?.endsWith('/manual'))
        return void response.writeHead(302, { location: 'manual/' }).end();
      const name = url.slice(1).split('?')[0] || 'index.html';
      // Made anew for each page, so that a reload shows an edit.
      if (!files || name.endsWith('.html')) files = manualFiles(config.root);
      const type = TYPES[extname(name)];
      response.writeHead(files.has(name) ? 200 : 404, type ? { 'content-type': type } : {});
      response.end(files.get(name) ?? 'The manual has no such file.');
    });
  },
};

export const manual: Plugin[] = [katexFonts, pages];
