/** What `openScan` gives. */
import type { Scan } from '../core/scan.ts';
import type { Room } from '../io/slices/room.ts';
import type { FileUse } from './files/uses.ts';
import type { Findings } from './findings.ts';
import type { LoadedVolume } from './loadedVolume.ts';
import type { ScanOptions } from './options.ts';
import type { Warned } from './warnings.ts';

export interface ScanReader {
  /** One slice. The result depends only on the files and the options, and is the caller's own. */
  load(options?: ScanOptions): Promise<LoadedScan>;
  /**
   * The whole volume, of a cone or of parallel slices. Its rows are read when they are asked for,
   * as many at once as the room holds: 512 MiB unless given.
   */
  volume(options?: ScanOptions, room?: Room): Promise<LoadedVolume>;
  /** The slice that holds most of the object, as a few whole views show it. */
  strongestSlice(options?: ScanOptions): Promise<number>;
  /** As much as can be told. A fault in the files or options ends up in `problem`. */
  describe(options?: ScanOptions): Promise<ScanDescription>;
  /** What each file could be picked as, in the order of `describe`. A licence could be nothing. */
  uses(options?: ScanOptions): Promise<FileUse[][]>;
  /** What is known before any slice is read. A fault is left for `load` to report. */
  outline(options?: ScanOptions): Promise<ScanOutline>;
  /**
   * Says that these slices will be loaded with these options, in this order. The files are then
   * read once for as many as the room holds: 512 MiB unless given. It changes no result.
   */
  expect(slices: readonly number[], options?: ScanOptions, room?: Room): Promise<void>;
  close(): void;
}

/** The size of the array in the file, before any binning or subset. */
export interface ScanExtent {
  slices: number;
  views: number;
  columns: number;
}

export interface LoadedScan extends ScanExtent, Warned {
  scan: Scan;
  findings: Findings;
  /** The slice from which all is decided that holds for the whole stack. It shows the object. */
  typicalSlice: number;
  /** Much of the object lies below zero, so x ≥ 0 does not hold. */
  negative: boolean;
  /** The views do not fall to zero at the ends of the detector. */
  truncatedViews: boolean;
  /**
   * The object goes on past the detector or the image: solve on `padGrid(scan)` to avoid a rim.
   * Never with a whole geometry, whose grid is part of the problem as it was stated.
   */
  truncated: boolean;
}

export type FileRole =
  'data' | 'flat' | 'dark' | 'weights' | 'angles' | 'geometry' | 'scanner' | 'ignored';

export interface DatasetSummary {
  name: string;
  shape: readonly number[];
  dtype: string;
  /** What it could be picked as. */
  use: 'scan' | 'angles' | 'other';
}

export interface ScanOutline {
  /** The other files that the scan's files draw their values from. */
  linked: { name: string; size: number; path?: string }[];
  /** In an outline, by the order of axes that the files suggest. The values may show another. */
  slices?: number;
  /** In an outline, as the options and the files state it. */
  beam?: Findings['beam']['value'];
  /** A whole geometry is given or among the files, and is that of a volume. */
  ofVolume?: boolean;
}

export interface ScanDescription extends ScanOutline, Partial<ScanExtent>, Warned {
  files: { name: string; size: number; role: FileRole }[];
  /** The format of the file that holds the scan, and all its arrays. */
  format?: string;
  datasets: DatasetSummary[];
  /** The chosen slice as stored, views × columns where that is known, thinned to 1024 a side. */
  preview?: { width: number; height: number; values: Float32Array };
  findings: Partial<Findings>;
  /** Options that nothing in the files settles, and that the user should give. */
  missing: (keyof ScanOptions)[];
  negative?: boolean;
  /** The message that `load` would fail with. */
  problem?: string;
}
