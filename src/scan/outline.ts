/** What can be told of a scan before any slice is read. */
import { InputError } from '../core/errors.ts';
import type { Inputs } from './files/inputs.ts';
import type { ScanOptions } from './options.ts';
import type { ScanOutline } from './reader.ts';
import { findBeam } from './scanBeam.ts';
import type { Stages } from './stages.ts';

export async function outline(stages: Stages, options: ScanOptions): Promise<ScanOutline> {
  const found: ScanOutline = { linked: [] };
  try {
    found.linked = linkedFiles(await stages.inputs(options));
    const { plan } = await stages.stack(options);
    found.slices = plan.area.slices;
    found.beam = findBeam(plan, options).beam.value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return found;
}

export function linkedFiles({ file, flat, dark, angles, weights }: Inputs): ScanOutline['linked'] {
  return [file, ...flat, ...dark, ...angles, weights]
    .flatMap((opened) => opened?.linked ?? [])
    .map(({ name, size, path }) => ({ name, size, path }));
}
