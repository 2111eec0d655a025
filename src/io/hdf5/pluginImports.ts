/**
 * The filters call a few C functions that h5wasm does not export: zlib for Blosc, and printing when
 * a chunk is damaged. Such a call would throw through HDF5, after which it reports no more faults.
 */
import { inflate } from '../inflate.ts';
import type { Library } from './library.ts';

// prettier-ignore
const PRINTING = ['puts', 'fputc', 'fwrite', 'fflush', 'iprintf', 'fiprintf', '__small_fprintf', 'strerror'];
const Z_DATA_ERROR = -3;

function missingFunctions(module: Library['module']): Record<string | symbol, unknown> {
  const bytes = (at: number, length: number) => module.HEAPU8.subarray(at, at + length);
  let errno: number | undefined;
  return {
    ...Object.fromEntries(PRINTING.map((name) => [name, () => 0])),
    __errno_location: () => (errno ??= module._malloc(4)),
    memcmp(a: number, b: number, length: number) {
      const [left, right] = [bytes(a, length), bytes(b, length)];
      const at = left.findIndex((byte, i) => byte !== right[i]);
      return at < 0 ? 0 : left[at] - right[at];
    },
    uncompress(to: number, lengthAt: number, from: number, length: number) {
      const room = new Uint32Array(module.HEAPU8.buffer, lengthAt, 1);
      try {
        const values = inflate(bytes(from, length), 'zlib', 0, room[0]);
        bytes(to, room[0]).set(values);
        room[0] = values.length;
        return 0;
      } catch {
        return Z_DATA_ERROR;
      }
    },
  };
}

/**
 * Gives those functions to any filter that HDF5 starts during the synchronous `call`. Emscripten
 * has no hook for that, so the constructor is replaced for so long.
 */
export function withPluginImports<Result>({ module }: Library, call: () => Result): Result {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = new Proxy(Instance, {
    construct(_, [code, imports]) {
      const added = missingFunctions(module);
      const env = new Proxy({}, { get: (__, name) => added[name] ?? imports.env[name] });
      return new Instance(code, { ...imports, env });
    },
  });
  try {
    return call();
  } finally {
    WebAssembly.Instance = Instance;
  }
}
