import { InputError, quote } from '../core/errors.ts';
import { DEFAULT_MODEL } from '../core/models/model.ts';
import { GEOMETRIC_OPTIONS } from '../scan/options.ts';
import type { Experiment } from './experiment.ts';

/** An experiment runs on the user's matrices or on the built-in projectors, and never on a mixture. */
export function checkMatrices({ source, model, sides }: Experiment, subject: string): void {
  function refuse(field: string, fault: string): never {
    throw new InputError(`${subject}: “${field}” ${fault}.`);
  }
  for (const [i, { backprojector }] of sides.entries()) {
    const field = `sides.${i}.backprojector`;
    if (!source.matrices && backprojector === 'own')
      refuse(field, 'is own, but “source.matrices” names no matrices');
    if (source.matrices && backprojector !== 'own' && backprojector !== 'exact')
      refuse(field, `must be exact or own with your matrices, but is ${quote(backprojector)}`);
  }
  if (!source.matrices) return;
  if (model.projector !== DEFAULT_MODEL.projector)
    refuse('model.projector', 'cannot be chosen, since your matrix R takes its place');
  const option =
    source.kind === 'measured' &&
    GEOMETRIC_OPTIONS.find((name) => source.options[name] !== undefined);
  if (option)
    refuse(`source.options.${option}`, 'cannot be set, since your matrices fix the geometry');
}
