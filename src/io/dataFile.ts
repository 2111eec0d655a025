/** What every format reader gives: named arrays that are read on demand. */
import type { Span } from '../core/space.ts';

export type { Span };

/** A file's bytes, read in pieces so that a large file is never held whole. */
export interface ByteSource {
  /** The file's name, which may begin with folders: `flat/img_0000.tif`. Untrusted text. */
  readonly name: string;
  readonly size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
  /** The file as the platform knows it, for libraries that do their own reading. */
  readonly blob?: Blob;
  readonly path?: string;
  /** Among the files of a scan: the folder that holds them all, and the way from there to this one's. */
  readonly top?: string;
  readonly folder?: string;
  /** Finds a file that this one names, by a path that is absolute or starts at this one's folder. */
  readonly beside?: (path: string) => Promise<ByteSource | undefined>;
}

export interface Dataset {
  /** Its path in the file: `/exchange/data`, `CtDataFull.sinogram`, `theta`. */
  readonly name: string;
  /** As the program that wrote it shows it; a colour picture ends with its channels. */
  readonly shape: readonly number[];
  /** The stored type, named as NumPy does. */
  readonly dtype: string;
  /** True when the last axis holds colour channels. */
  readonly colour?: boolean;
  /** The axis along which one index is one piece of the file, where that is not the first. */
  readonly slowAxis?: number;
  /** The shape of the pieces that are read and unpacked whole, where the file has such. */
  readonly chunks?: readonly number[];
  readonly attributes: Readonly<Record<string, string | number>>;
  /** Stored values, row-major. A missing span takes the whole axis. */
  read(spans?: readonly (Span | undefined)[]): Promise<Float32Array | Float64Array>;
}

export interface DataFile {
  readonly name: string;
  /** For people: `NPY`, `BigTIFF`, `MAT v7.3`. */
  readonly format: string;
  /** Every numeric array, scalars included. */
  readonly datasets: readonly Dataset[];
  /** Text values and group attributes by path, the latter as `/group@attribute`. */
  readonly text: Readonly<Record<string, string>>;
  /** What was passed over or assumed while reading, for the user to see. */
  readonly warnings: readonly string[];
  /** The other files that its values come from, such as the frames of a master file. */
  readonly linked?: readonly ByteSource[];
  close(): void;
}
