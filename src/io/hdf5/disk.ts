/**
 * The files that HDF5 sees. They stand in h5wasm's own file system and are read in pieces from
 * wherever they are. Left to search the real one, HDF5 would find other files than a `ByteSource`
 * does, and put fill values in place of those that it does not find.
 */
import { messageOf, quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { Refusal } from '../refusal.ts';
import { reportFault } from './faults.ts';
import { nodeFs, openerOf, pathOpener, type Opener } from './openers.ts';

/** From the paths that HDF5 will ask for to those of mounted files. */
export type Routes = ReadonlyMap<string, string>;

export interface Disk {
  /** Gives the file's path, in a folder that holds no other. */
  mount(source: ByteSource): Promise<string>;
  unmount(path: string): void;
  routed<Result>(routes: Routes, call: () => Result): Result;
}

/** What is used of Emscripten's file system. */
interface FileSystem {
  ErrnoError: new (code: number) => Error;
  MAX_OPEN_FDS: number;
  mkdirTree(path: string): void;
  rmdir(path: string): void;
  create(path: string): { usedBytes: number; stream_ops: object };
  unlink(path: string): void;
  lookupPath(path: string, options?: object): unknown;
}
type Stream = { reader: ReturnType<Opener> };

const EIO = 29;
export const DISK_ROOT = '/.hdf5';

export function createDisk(fileSystem: object): Disk {
  const FS = fileSystem as FileSystem;
  // A virtual dataset holds all its sources open, and may have one for each frame.
  FS.MAX_OPEN_FDS = 2 ** 20;
  let mounts = 0;

  function add(name: string, size: number, open: Opener): string {
    const guarded = <Result>(call: () => Result) => {
      try {
        return call();
      } catch (error) {
        reportFault(
          new Refusal(`cannot be read: reading ${quote(name)} failed (${messageOf(error)}).`),
        );
        throw new FS.ErrnoError(EIO);
      }
    };
    const folder = `${DISK_ROOT}/${mounts++}`;
    FS.mkdirTree(folder);
    const path = `${folder}/.file`;
    const node = FS.create(path);
    node.usedBytes = size;
    node.stream_ops = {
      ...node.stream_ops,
      open: (stream: Stream) => (stream.reader = guarded(open)),
      close: (stream: Stream) => stream.reader.close?.(),
      read: (stream: Stream, heap: Int8Array, at: number, length: number, position: number) =>
        guarded(() => {
          const wanted = Math.min(length, size - position);
          if (wanted <= 0) return 0;
          const count = stream.reader.read(new Uint8Array(heap.buffer, at, wanted), position);
          // HDF5 would take the missing bytes for zeros.
          if (count === 0) throw new Error('it became shorter while it was being read');
          return count;
        }),
    };
    return path;
  }

  function unmount(path: string) {
    FS.unlink(path);
    FS.rmdir(folderOf(path));
  }

  function routed<Result>(routes: Routes, call: () => Result): Result {
    const { lookupPath } = FS;
    const raw = new Map<string, string>();
    // A dataset may keep its values in a file of bare bytes, whose name h5wasm does not tell.
    function mountRaw(path: string) {
      if (!nodeFs || path.startsWith(DISK_ROOT)) return undefined;
      // The working folder here is the root, so a relative name comes with two slashes.
      const real = path.startsWith('//') ? path.slice(2) : path;
      const status = nodeFs.existsSync(real) ? nodeFs.statSync(real) : undefined;
      if (!raw.has(path) && status?.isFile())
        raw.set(path, add(real, status.size, pathOpener(nodeFs, real)));
      return raw.get(path);
    }
    FS.lookupPath = (path, options) =>
      lookupPath(routes.get(path) ?? mountRaw(path) ?? path, options);
    try {
      return call();
    } finally {
      FS.lookupPath = lookupPath;
      raw.forEach(unmount);
    }
  }

  return {
    mount: async (source) => add(source.name, source.size, await openerOf(source)),
    unmount,
    routed,
  };
}

export const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/'));
