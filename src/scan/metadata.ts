/** What a scan's files say about it, in this project's conventions. Lengths are in mm. */
import type { AngleList } from './files/angles.ts';
import type { Evidence } from './files/orientation.ts';
import type { Finding, Length } from './findings.ts';
import type { ValueKind } from './options.ts';
import type { ScanWarning } from './warnings.ts';

export interface Metadata {
  /** In a fan, on the detector; in parallel beam, at the sample. */
  binSize?: Length;
  rowSize?: Finding<number>;
  sourceOrigin?: Finding<number>;
  sourceDetector?: Finding<number>;
  /** The column of the rotation axis and the row of the source's plane, from 0, after any mirroring. */
  centre?: Finding<number>;
  centreRow?: Finding<number>;
  /** One for each frame, signed so that they turn as this project does. */
  angles?: AngleList;
  /** NXtomo's kind of each frame: 0 projection, 1 flat, 2 dark, anything else unused. */
  keys?: number[];
  order?: Evidence['stated'];
  values?: Finding<ValueKind>;
  /** The value of the open beam, in frames that the scanner has corrected with its own flat. */
  whiteLevel?: Finding<number>;
  /** The frames are stored mirrored: left for right, or top for bottom. */
  mirrored?: { columns?: boolean; rows?: boolean };
  /** How far the sample has moved in each frame, towards higher columns and rows, after any mirroring. */
  shifts?: { columns?: number[]; rows?: number[] };
  /** The Helsinki format: degrees, line integrals, and the axis in the middle of the detector. */
  helsinki?: boolean;
  warnings?: ScanWarning[];
}
