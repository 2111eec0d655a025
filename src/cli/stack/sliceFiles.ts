/** What a stack is asked to make, and the names of its files. */
import { extname, join } from 'node:path';
import type { ReconstructSettings } from '../../reconstruction/settings.ts';
import type { OutputFlags } from '../output.ts';
import type { ScanInput } from '../scanInput.ts';

export interface StackJob {
  input: ScanInput;
  settings: ReconstructSettings;
  output: OutputFlags;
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
