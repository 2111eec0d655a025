/** HDF5 cannot wait for bytes, so each platform gives it a synchronous reader. */
import type * as NodeFs from 'node:fs';
import type { ByteSource } from '../dataFile.ts';
import { readWhole } from '../source.ts';

/** `read` gives the count of bytes that it read. */
export type Opener = () => { read(into: Uint8Array, position: number): number; close?(): void };

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** In a variable, so that the page's bundler does not follow it. */
const NODE_FS = 'node:fs';
/** Set once a file has been given by its path. */
export let nodeFs: typeof NodeFs | undefined;

export async function openerOf(source: ByteSource): Promise<Opener> {
  const { path, blob } = source;
  if (path) return pathOpener((nodeFs ??= await import(/* @vite-ignore */ NODE_FS)), path);
  let part: (start: number, end: number) => Uint8Array;
  if (blob && 'FileReaderSync' in globalThis) {
    const reader = new FileReaderSync();
    part = (start, end) => new Uint8Array(reader.readAsArrayBuffer(blob.slice(start, end)));
  } else {
    const bytes = await readWhole(source);
    part = (start, end) => bytes.subarray(start, end);
  }
  return () => ({
    read(into, position) {
      const bytes = part(position, position + into.length);
      into.set(bytes);
      return bytes.length;
    },
  });
}

export function pathOpener(fs: typeof NodeFs, path: string): Opener {
  return () => {
    const descriptor = fs.openSync(path, 'r');
    return {
      read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
      close: () => fs.closeSync(descriptor),
    };
  };
}
