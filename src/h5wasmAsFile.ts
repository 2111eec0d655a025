/**
 * A build step for the command and the page. h5wasm holds its WebAssembly in a string of 4 MB, which
 * would be decoded, parsed and copied at every start. This puts it in a file beside the bundle.
 */
import { runInNewContext } from 'node:vm';
import type { Plugin } from 'vite';

const EMBEDDED = /binaryDecode\(('[^'\\]*(?:\\[^][^'\\]*)*')\)/;

const NAME = 'h5wasm.wasm';

export const h5wasmAsFile = (host: 'node' | 'page'): Plugin => ({
  name: 'h5wasm-as-file',
  apply: 'build',
  transform: {
    filter: { id: /h5wasm\/dist\/esm\/hdf5_util\.js$/ },
    handler(code) {
      const literal = EMBEDDED.exec(code)?.[1] ?? "''";
      const source = Buffer.from(runInNewContext(literal) as string, 'latin1');
      if (!WebAssembly.validate(source))
        this.error('h5wasm no longer embeds its code as expected.');
      if (host === 'page') {
        // Its name gets a hash. h5wasm awaits the bytes.
        const url = `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', name: NAME, source })}`;
        return code.replace(EMBEDDED, `fetch(${url}).then((answer) => answer.arrayBuffer())`);
      }
      this.emitFile({ type: 'asset', fileName: NAME, source });
      const read = `readFileSync(new URL(/* @vite-ignore */ '${NAME}', import.meta.url))`;
      return `import { readFileSync } from 'node:fs';\n${code.replace(EMBEDDED, read)}`;
    },
  },
});
