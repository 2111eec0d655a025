/** Changes that may help a run. Each is tried, and only those that do help are given. */
import { InputError } from '../core/errors.ts';
import { PROJECTOR_KINDS } from '../core/operators/operator.ts';
import { relativeError } from '../core/vector.ts';
import { isVolume, type AnyGeometry } from '../core/volume/geometry.ts';
import { backprojectorLabel, capitalised } from '../experiment/names.ts';
import { METHODS } from '../reconstruction/methods/table.ts';
import type { PreparedScan } from '../reconstruction/preparedScan.ts';
import { Reconstructor } from '../reconstruction/reconstructor.ts';
import { withExactAdjoint } from '../reconstruction/assess/exactTwin.ts';
import {
  isMismatched,
  withFineTolerance,
  type RunSettings,
  type Side,
} from '../reconstruction/settings.ts';
import { solve, type Reconstruction } from '../reconstruction/solve.ts';

interface Change {
  label: string;
  side?: Partial<Side>;
  weights?: Partial<RunSettings['weights']>;
}

/** A change, with what it gave when it was tried. */
export interface Advice extends Change {
  /** The distance from the exact adjoint's result for the changed settings. */
  bias: number;
  /** To the phantom, where there is one. */
  error?: number;
}

/** What the run gave. After divergence, neither is known. */
export interface Outcome {
  bias?: number;
  error?: number;
}

/** Advice must at least halve the bias, and leave none that is large, at no real cost in error. */
const HELP = { share: 0.5, mostBias: 0.2, error: 1.05 };

function changesFor(
  { model, weights, side }: RunSettings,
  { scan, matrices }: PreparedScan<AnyGeometry>,
): Change[] {
  const { variational } = METHODS[side.method];
  const steps: Change[] =
    variational && side.steps !== 'auto'
      ? [{ label: 'Automatic steps', side: { steps: 'auto' } }]
      : [];
  if (!isMismatched(side, model)) return steps;
  const others = PROJECTOR_KINDS.filter(
    (kind) => !matrices && kind !== model.projector && kind !== side.backprojector,
  );
  const candidates: (Change | false | undefined)[] = [
    { label: 'Exact adjoint', side: { backprojector: 'exact' } },
    variational &&
      side.correctEvery !== 'auto' && {
        label: 'Correction',
        side: { correctEvery: 'auto' },
      },
    variational &&
      weights.lambda !== 'auto' && { label: 'Automatic λ', weights: { lambda: 'auto' } },
    ...steps,
    !variational &&
      side.method !== 'ab-gmres' && {
        label: 'AB-GMRES',
        side: { method: 'ab-gmres', iterations: 'auto' },
      },
    ...others.map((backprojector) => ({
      label: `${capitalised(backprojectorLabel(backprojector, isVolume(scan.geometry)))} backprojector`,
      side: { backprojector },
    })),
  ];
  return candidates.filter((change) => !!change);
}

export async function* advise(
  prepared: PreparedScan<AnyGeometry>,
  settings: RunSettings,
  now: Outcome,
): AsyncGenerator<Advice> {
  const reconstructor = new Reconstructor();
  const results = new Map<string, Reconstruction | undefined>();
  async function resultFor(trial: RunSettings) {
    const key = JSON.stringify(trial);
    if (!results.has(key))
      results.set(key, await solve(reconstructor, prepared, trial).catch(unlessRefused));
    const result = results.get(key);
    return result?.status === 'diverged' ? undefined : result;
  }

  try {
    for (const change of changesFor(settings, prepared)) {
      const trial = {
        model: settings.model,
        weights: { ...settings.weights, ...change.weights },
        side: withFineTolerance({ ...settings.side, ...change.side }),
      };
      const result = await resultFor(trial);
      const exact = result && (await resultFor(withExactAdjoint(trial)));
      if (!result || !exact) continue;
      const [bias, error] = [relativeError(result.image, exact.image), result.last.error];
      const nearer = bias <= Math.min(HELP.mostBias, HELP.share * (now.bias ?? Infinity));
      if (nearer && (error ?? 0) <= HELP.error * (now.error ?? Infinity))
        yield { ...change, bias, error };
    }
  } finally {
    reconstructor.dispose();
  }
}

/** Settings that cannot run, such as the theorem's steps where it does not apply, are no advice. */
function unlessRefused(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
