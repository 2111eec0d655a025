/**
 * A build step for the command. h5wasm holds its WebAssembly in a string of 4 MB, which Node would
 * decode, parse and copy at every start. This puts it in a file beside the bundle.
 */
import { runInNewContext } from 'node:vm';
import type { Plugin } from 'vite';

const EMBEDDED = /binaryDecode\(('[^'\\]*(?:\\[^][^'\\]*)*')\)/;
const FILE = 'h5wasm.wasm';

export const h5wasmAsFile: Plugin = {
  name: 'h5wasm-as-file',
  transform: {
    filter: { id: /h5wasm\/dist\/esm\/hdf5_util\.js$/ },
    handler(code) {
      const literal = EMBEDDED.exec(code)?.[1] ?? "''";
      const source = Buffer.from(runInNewContext(literal) as string, 'latin1');
      if (!WebAssembly.validate(source))
        this.error('h5wasm no longer embeds its code as expected.');
      this.emitFile({ type: 'asset', fileName: FILE, source });
      const read = `readFileSync(new URL(/* @vite-ignore */ '${FILE}', import.meta.url))`;
      return `import { readFileSync } from 'node:fs';\n${code.replace(EMBEDDED, read)}`;
    },
  },
};
