import type { RequestListener } from 'node:http';
import sirv from 'sirv';
import { ISOLATION_HEADERS } from './isolation.ts';

/** Answers with the files that the folder holds at that moment, which a rebuild may be replacing. */
export function pageFiles(root: string): RequestListener {
  const files = sirv(root, {
    // Looks each file up when it is asked for, and has browsers ask again each time.
    dev: true,
    etag: true,
    setHeaders(response, path) {
      // These have a hash in their names.
      if (path.startsWith('/assets/'))
        response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    },
  });
  return (request, response) => {
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    // A file may still go between being found and being opened.
    response.on('pipe', (file) => file.on('error', () => response.destroy()));
    try {
      files(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(404).end();
    }
  };
}
