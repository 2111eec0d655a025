/** What the data term and the data say about each other on the command line. */
import { InputError } from '../core/errors.ts';
import { isIntensity } from '../scan/options.ts';
import type { ScanFlags } from './scanFlags.ts';
import type { SolveFlags } from './solveFlags.ts';

/** The flags that follow from those given. Refuses the ones that contradict each other. */
export function impliedFlags(
  flags: ScanFlags & SolveFlags,
): Pick<typeof flags, 'dataTerm' | 'values'> {
  const { dataTerm, rayWeights, values, nonnegative } = flags;
  if (rayWeights !== undefined) {
    if (dataTerm === undefined || dataTerm === 'weighted') return { dataTerm: 'weighted' };
    throw new InputError(
      `--ray-weights belongs to --data-term weighted, but the data term is ${dataTerm}. Leave out one of the two.`,
    );
  }
  if (dataTerm === 'weighted' && values === 'emission') {
    throw new InputError(
      '--data-term weighted takes its weights from the beam that got through, which --values emission does not have. Use --data-term poisson, or give --ray-weights.',
    );
  }
  if (dataTerm !== 'poisson') return {};
  if (isIntensity(values)) {
    throw new InputError(
      `--data-term poisson is for emission counts, whose mean is the projection itself. With --values ${values} the data is the beam that got through, and goes through a logarithm. For such a scan use --data-term weighted; for emission counts give --values emission.`,
    );
  }
  if (nonnegative === false) {
    throw new InputError(
      '--data-term poisson needs x ≥ 0, as it takes the logarithm of the projection. Leave out --no-nonnegative.',
    );
  }
  return { values: values ?? 'emission' };
}
