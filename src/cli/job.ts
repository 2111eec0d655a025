/** What `reconstruct` is asked to make. */
import type { ReconstructSettings } from '../reconstruction/settings.ts';
import type { ResultOptions } from '../reconstruction/solve.ts';
import type { OutputFlags } from './output.ts';
import type { Contents } from './outputs/drafts.ts';
import type { PairRunFlags } from './pair/reconstructPair.ts';
import type { ScanInput } from './scanInput.ts';

export interface Job {
  input: ScanInput;
  settings: ReconstructSettings;
  output: OutputFlags;
  threads: number;
  /** The memory for reading ahead, if it was given. */
  readBytes?: number;
}

/** One slice or one volume. Its file has been claimed. */
export interface FileJob extends Job {
  write(path: string, contents: Contents): Promise<unknown>;
  listeners: Pick<ResultOptions, 'onWarning' | 'assess'>;
  pair?: PairRunFlags;
  /** The path of the object itself. */
  truth?: string;
}
