/** What a scan reader gives of a whole volume. */
import type { Picture } from '../core/picture.ts';
import type { Span } from '../core/space.ts';
import type { VolumeSource } from '../core/volume/source.ts';
import type { Findings } from './findings.ts';
import type { Warned } from './warnings.ts';

/** Its warnings grow as rows are read: what was repaired in them is summed up. */
export interface LoadedVolume extends Warned {
  /** It reads from the reader's files, so the reader must stay open. */
  source: VolumeSource;
  /** The slices that the options ask for: all, unless rows are cropped. */
  slices: Span;
  /** A voxel's sides, [depth, height, width]. A stack's slices need not be a pixel apart. */
  spacing: readonly [number, number, number];
  /** Absent unless the files state their lengths. */
  unit?: 'mm';
  findings: Findings;
  /** One view of the source, rows × bins. */
  radiograph(view: number): Promise<Picture>;
}
