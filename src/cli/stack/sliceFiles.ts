/** What a stack is asked to make, and the names of its files. */
import { extname, join } from 'node:path';
import type { Span } from '../../core/space.ts';
import type { Job } from '../job.ts';
import type { RunReport } from '../report.ts';

export interface StackJob extends Job {
  /** Each slice gets automatic weights and a window of its own. */
  independent?: boolean;
}

/** What a stack reads of it. The figures of a cone's slice are those of its `slab`. */
export interface SliceReport extends Omit<RunReport, 'projector'> {
  slice: number;
  centre: number;
  slab?: Span;
  out: string | null;
}

/** A slice is `kept` if its file proved to be right. A `fatal` problem would befall all others. */
export type SliceAnswer =
  { report: SliceReport; kept?: boolean } | { problem: string; fatal?: boolean };

/** Throws at a fatal problem. */
export type TakeSlice = (slice: number, answer: SliceAnswer) => void;

/** Where a range of slices stands, and the way to make those that are `pending`. */
export interface SliceMaker {
  /** The files that the named ones draw their values from. */
  linked: string[];
  reports: SliceReport[];
  /** How many of those are of the first release. */
  inherited: number;
  pending: number[];
  make(take: TakeSlice): Promise<void>;
}

/** `out/slice.tif` gives `out/slice_0012.tif`, `%03d` marks the number's place, and a folder gets NPY files. */
export function slicePath(out: string, slice: number): string {
  const numbered = (digits: number) => String(slice).padStart(digits, '0');
  const marked = out.replace(/%(\d{0,2})d/, (_, digits) => numbered(Number(digits)));
  if (marked !== out) return marked;
  const extension = /[/\\]$/.test(out) ? '' : extname(out);
  return extension
    ? `${out.slice(0, -extension.length)}_${numbered(4)}${extension}`
    : join(out, `slice_${numbered(4)}.npy`);
}
