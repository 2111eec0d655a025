/** From opened files to a `Scan`. docs/your-data.md says what is inferred, and how. */
import { InputError } from '../core/errors.ts';
import { validate } from '../core/validate.ts';
import { checkSource, wrongArgument } from '../io/arguments.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { describe } from './describe.ts';
import { expectSlices } from './expect.ts';
import { openedFiles } from './files/opened.ts';
import { usesOf } from './files/uses.ts';
import { loadSlice } from './loadSlice.ts';
import { preparationOf, scanOptionsSchema, type ScanOptions } from './options.ts';
import { outline } from './outline.ts';
import type { ScanReader } from './reader.ts';
import { createStages } from './stages.ts';

export type { Finding, Findings, Origin } from './findings.ts';
export type { LoadedVolume } from './loadedVolume.ts';
export type * from './reader.ts';
export type { Fix } from './warnings.ts';

/** Files are opened when first needed, so their faults come from `load` and `describe`. */
export async function openScan(sources: readonly ByteSource[]): Promise<ScanReader> {
  if (!Array.isArray(sources)) throw wrongArgument('The files of a scan', 'a list', sources);
  for (const [i, source] of sources.entries()) checkSource(`File ${i} of the scan`, source);
  if (sources.length === 0) throw new InputError('There are no files to read a scan from.');
  const files = openedFiles(sources);

  const stages = createStages(files);

  const checked = (options: ScanOptions) => validate(scanOptionsSchema, options, 'Scan options');
  return {
    async load(given = {}) {
      const { stack, options, reading } = await stages.settled(checked(given));
      return loadSlice(stack, options, reading);
    },
    async volume(given = {}, room) {
      const { loadVolume } = await import('./volume/loadVolume.ts');
      return loadVolume(stages, checked(given), room);
    },
    async strongestSlice(given = {}) {
      const { overviewOf } = await import('./volume/overview.ts');
      const { stack, options } = await stages.settled(checked(given));
      const { strongestRow } = await overviewOf(stack, preparationOf(options));
      return stack.plan.area.kept.rows[0] + strongestRow;
    },
    async describe(given = {}) {
      return describe(files.sources, stages, checked(given));
    },
    uses: async (given = {}) => usesOf(files, checked(given).raw),
    outline: async (given = {}) => outline(stages, checked(given)),
    expect: async (slices, given = {}, room) => expectSlices(stages, checked(given), slices, room),
    close: files.close,
  };
}
