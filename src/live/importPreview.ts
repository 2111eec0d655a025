/** What the import screen shows: what was found in the files, and a quick slice. */
import { InputError } from '../core/errors.ts';
import type { Geometry } from '../core/geometry.ts';
import type { Picture, DisplayWindow } from '../core/picture.ts';
import type { FileUse } from '../scan/files/uses.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { ScanDescription, ScanReader } from '../scan/reader.ts';
import { typicalBeside } from '../study/prepareSlice.ts';
import { quickSlice } from './quickSlice.ts';
import { measuredWindow } from './windows.ts';

export interface ImportPreview extends ScanDescription {
  files: (ScanDescription['files'][number] & { uses: FileUse[] })[];
  /** Absent while there is a `problem`. */
  slice?: { geometry: Geometry; picture: Picture; window: DisplayWindow };
}

export async function previewImport(
  reader: ScanReader,
  options: ScanOptions,
): Promise<ImportPreview> {
  const described = await reader.describe(options);
  const uses = await reader.uses(options);
  const files = described.files.map((file, i) => ({ ...file, uses: uses[i] }));
  const description = { ...described, files };
  if (description.problem) return description;
  try {
    const loaded = await reader.load(options);
    const { geometry } = loaded.scan;
    const picture = quickSlice(loaded.scan);
    const typical = await typicalBeside(loaded, reader, options);
    const window = measuredWindow(
      typical?.statistics.start ?? picture.values,
      (typical ?? loaded).negative,
    );
    const slice = { geometry, picture, window };
    return { ...description, slice };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...description, problem: error.message };
  }
}
