/** A plain web host on a free port, whose site a test can replace. A site gives a path's contents. */
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PAGE = fileURLToPath(new URL('../../dist/page', import.meta.url));
const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export const thisRelease = (path) =>
  existsSync(join(PAGE, path)) ? readFileSync(join(PAGE, path)) : undefined;

/** The same studio with every script and style under a new name, and none under its old one. */
export function nextRelease() {
  const names = new Set(readdirSync(join(PAGE, 'assets')).filter((n) => /\.(js|css)$/.test(n)));
  const renamed = (text) =>
    text.replace(/(?<=[/"'`])[\w.-]+\.(js|css)\b/g, (name) =>
      names.has(name) ? `next-${name}` : name,
    );
  return (path) => {
    if (names.has(path.replace('assets/', ''))) return undefined;
    const bytes = thisRelease(path.replace('assets/next-', 'assets/'));
    return bytes && /\.(js|html)$/.test(path) ? renamed(String(bytes)) : bytes;
  };
}

/** With no site, the host drops every connection. Browsers may keep its pages, but no code. */
export async function startHost(site, folder = '/some/folder/') {
  const server = createServer((request, response) => {
    if (!host.site) return void response.destroy();
    const path = new URL(request.url, host.url).pathname.replace(/\/$/, '/index.html');
    const contents = path.startsWith(folder) ? host.site(path.slice(folder.length)) : undefined;
    if (contents === undefined) return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      'Cache-Control': path.includes('/assets/') ? 'no-store' : 'max-age=600',
    });
    response.end(contents);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = {
    site,
    url: `http://localhost:${server.address().port}${folder}`,
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
  return host;
}
