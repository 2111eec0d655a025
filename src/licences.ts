/**
 * A build step that writes the licences of all bundled packages beside the page. Vite's own
 * `build.license` does not see what only a worker bundles, which is GPU.js and most file readers.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

export function licences(fileName: string): { inWorker: () => Plugin; inPage: Plugin } {
  const folders = new Set<string>();
  const inWorker = (): Plugin => ({
    name: 'licences',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'));
        if (folder) folders.add(folder[0]);
      }
    },
  });
  const inPage: Plugin = {
    ...inWorker(),
    generateBundle() {
      const source = [...folders].toSorted().map(noticeOf).join('\n\n');
      this.emitFile({ type: 'asset', fileName, source });
    },
  };
  return { inWorker, inPage };
}

/** A package with no file of its own may keep its licence at the end of its README. */
function noticeOf(folder: string): string {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
  const named = (pattern: RegExp) => readdirSync(folder).filter((file) => pattern.test(file));
  const own = named(/^(licen[cs]e|copying|notice)/i).map(read);
  const inReadme = named(/^readme/i).flatMap(
    (file) => read(file).match(/^#+ licen[cs]e[^]*/im) ?? [],
  );
  return [`==== ${name} ${version} (${license})`, ...(own.length > 0 ? own : inReadme)].join(
    '\n\n',
  );
}
