/** What scanners write beside their projections. A new one is a reader in a file of its own, and a row here. */
import type { ByteSource, DataFile, Dataset } from '../../io/dataFile.ts';
import type { Metadata } from '../metadata.ts';

export interface ScannerNotes {
  /** The files that the notes were read from. */
  sources: ByteSource[];
  /** Whether a file is one of the scan's views, and not a preview or a slice. Absent: any may be. */
  isProjection?(source: ByteSource): boolean;
  /** `data` is the scan's array as stored: frames × rows × columns, unless it has only one row. */
  metadata(data: Dataset): Promise<Metadata>;
}

/** The notes among files that were opened together. `chosen` is the file that the user named. */
export async function findScannerNotes(
  _sources: readonly ByteSource[],
  _chosen?: ByteSource,
): Promise<ScannerNotes | undefined> {
  return undefined;
}

/** What a scanner's own container says, for a file that holds both the views and the notes. */
export async function containerMetadata(_file: DataFile, _data: Dataset): Promise<Metadata> {
  return {};
}
