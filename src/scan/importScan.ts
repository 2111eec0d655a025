/** From opened files to a `Scan`. docs/your-data.md says what is inferred, and how. */
import { InputError } from '../core/errors.ts';
import { validate } from '../core/validate.ts';
import { checkSource, wrongArgument } from '../io/arguments.ts';
import type { ByteSource } from '../io/dataFile.ts';
import { describe, type Stages } from './describe.ts';
import { angleSourceOf } from './files/angles.ts';
import { openInputs } from './files/inputs.ts';
import { openedFiles } from './files/opened.ts';
import { makePlan } from './files/plan.ts';
import { loadSlice } from './loadSlice.ts';
import { remember } from './memo.ts';
import { isIntensity, scanOptionsSchema, type ScanOptions } from './options.ts';
import type { ScanReader } from './reader.ts';
import { createStack } from './stack.ts';

export type { Finding, Findings, Origin } from './findings.ts';
export type * from './reader.ts';

/** Files are opened when first needed, so their faults come from `load` and `describe`. */
export async function openScan(sources: readonly ByteSource[]): Promise<ScanReader> {
  if (!Array.isArray(sources)) throw wrongArgument('The files of a scan', 'a list', sources);
  for (const [i, source] of sources.entries()) checkSource(`File ${i} of the scan`, source);
  if (sources.length === 0) throw new InputError('There are no files to read a scan from.');
  const files = openedFiles(sources);

  // Each stage is handed only the options it reads, so that no other change makes it stale.
  const inputs = remember((options: ScanOptions) =>
    openInputs(files.sources, options, (source) => files.open(source, options.raw)),
  );
  const stack = remember(async (options: ScanOptions) =>
    createStack(await makePlan(await stages.inputs(options), options)),
  );
  const stages: Stages = {
    inputs: (options) => {
      const { file, flat, dark, rayWeights, geometry } = options;
      return inputs({
        file,
        raw: options.raw,
        flat,
        dark,
        rayWeights,
        geometry,
        angles: options.angles && (angleSourceOf(options) ?? {}),
      });
    },
    stack: (options) => {
      const { file, flat, dark, rayWeights, geometry, angles, angleUnit, dataset, layout } =
        options;
      const values = isIntensity(options.values) ? undefined : options.values;
      const beam =
        options.beam ?? ((options.sourceOrigin ?? options.sourceDetector) ? 'fan' : undefined);
      return stack({
        file,
        raw: options.raw,
        flat,
        dark,
        rayWeights,
        geometry,
        angles,
        angleUnit,
        dataset,
        layout,
        stack: options.stack,
        values,
        beam,
      });
    },
  };

  const checked = (options: ScanOptions) => validate(scanOptionsSchema, options, 'Scan options');
  return {
    async load(given = {}) {
      const options = checked(given);
      return loadSlice(await stages.stack(options), options);
    },
    async describe(given = {}) {
      return describe(files.sources, stages, checked(given));
    },
    close: files.close,
  };
}
