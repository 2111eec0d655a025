/**
 * A build step that writes the licences of all bundled packages beside the bundle. Vite's own
 * `build.license` does not see what only a worker bundles, which is GPU.js and most file readers.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** What a package holds without shipping its licence. */
const UNSTATED: Record<string, string> = {
  '@niivue/niivue': `Copyright (c) 2021, Niivue: https://github.com/niivue/niivue/blob/main/LICENSE
It contains glyphs of the font Roboto: copyright Google (Apache-2.0)`,
  'h5wasm-plugins': `Its filters contain these libraries, under the licences named:
bitshuffle: copyright Kiyoshi Masui (MIT)
bzip2: copyright Julian R Seward (bzip2-1.0.6)
C-Blosc, C-Blosc2: copyright Francesc Alted and the Blosc Development Team (BSD-3-Clause)
LibLZF: copyright Marc Alexander Lehmann (BSD-2-Clause)
LZ4: copyright Yann Collet (BSD-2-Clause)
zlib: copyright Jean-loup Gailly and Mark Adler (Zlib)
Zstandard: copyright Meta Platforms, Inc. and affiliates (BSD-3-Clause)`,
};

export function licences(fileName: string) {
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
  /** `others` are the folders of packages that are bundled later. */
  const inBundle = (others: string[] = []): Plugin => ({
    ...inWorker(),
    generateBundle() {
      const source = [...folders, ...others].toSorted().map(noticeOf).join('\n\n');
      this.emitFile({ type: 'asset', fileName, source });
    },
  });
  return { inWorker, inBundle };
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
  const texts = [own.length > 0 ? own : inReadme, UNSTATED[name] ?? []].flat();
  return [`==== ${name} ${version} (${license})`, ...texts].join('\n\n');
}
