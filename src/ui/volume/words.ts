/** A volume's cost and state in words. */
import { formatBytes } from '../../core/formatNumber.ts';
import { methodLabels, sideName } from '../../experiment/names.ts';
import type { Estimate } from '../../live/volume/estimate.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import { counted } from '../../scan/findings.ts';
import type { Made } from '../../state/volume/made.ts';
import { timeLeftWords } from '../compare/timeLeftWords.ts';
import { digits } from '../format.ts';

/** Width first, as imaging programs have it. */
export const sizeWords = (shape: readonly number[]) => shape.toReversed().join(' × ');

/** "140 × 140 × 148: about 3 min, 120 MB" */
export function costWords({ header, seconds, bytes }: Estimate): string {
  const time = timeLeftWords(seconds).replace(/ left$/, '');
  return `${sizeWords(header.shape)}: ${time}, ${formatBytes(bytes)}`;
}

const inCone = (name: string, cone: boolean) => (cone ? name.replace(/^FBP/, 'FDK') : name);

/** "TV", "FDK" */
export function methodWord(settings: ReconstructSettings, cone: boolean): string {
  const { model, side } = splitSettings(settings);
  return inCone(methodLabels(model)[side.method], cone);
}

/** "TV, exact adjoint, λ = 0.012 (automatic)" */
export function recipeWords({ order: { settings }, cone, lambda }: Made): string {
  const { model, side, weights } = splitSettings(settings);
  const name = inCone(sideName(side, model), cone);
  if (!METHODS[side.method].variational || lambda === undefined) return name;
  const origin = { auto: ' (automatic)', cv: ' (cross-validated)' }[weights.lambda] ?? '';
  return `${name}, λ = ${digits(lambda)}${origin}`;
}

function reachedWords({ volume, iteration, slicesDone, share }: Made): string {
  if (!volume) return 'reading the scan';
  if (iteration !== undefined) return iteration > 0 ? `iteration ${iteration}` : 'the first image';
  return slicesDone > 0
    ? `${slicesDone} of ${counted(volume.shape[0], 'slice')}`
    : `${Math.round(100 * share)}%`;
}

const ENDINGS = {
  converged: 'Converged',
  limit: 'Stopped before converging',
  diverged: 'Diverged',
  running: '',
};

export function stateWords(made: Made): string {
  const { state, outcome, secondsLeft, volume, step } = made;
  if (state === 'running') return `Running: ${reachedWords(made)}, ${timeLeftWords(secondsLeft)}`;
  if (!outcome) {
    const reached = volume ? ` at ${reachedWords(made)}` : '';
    return `Unfinished: ${state}${reached}${step > 1 ? ', and nothing was written to the file' : ''}`;
  }
  const { status, iterations, seconds } = outcome;
  const time = seconds < 100 ? `${digits(seconds, 2)} s` : `${digits(seconds / 60, 2)} min`;
  if (iterations === undefined) return `Finished in ${time}`;
  return `${ENDINGS[status]} after ${counted(iterations, 'iteration')}, in ${time}`;
}

/** "140 × 140 × 148 voxels of 0.304 mm" */
export function extentWords({ volume, step }: Made): string | undefined {
  if (!volume) return undefined;
  if (step > 1) return `a copy of the file’s volume, thinned by ${step} along each axis`;
  const { shape, spacing, unit } = volume;
  const side = unit && spacing[0] === spacing[2] ? ` of ${digits(spacing[2])} ${unit}` : '';
  return `${sizeWords(shape)} voxels${side}`;
}
