import { iterationLimit } from '../../reconstruction/methods/method.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { DEFAULT_SIDE, isMismatched, type Side } from '../../reconstruction/settings.ts';
import { editSide, useExperiment, type SideIndex } from '../../state/experiment.ts';
import { Choice, Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';

const RULES = {
  auto: 'Automatic',
  balanced: 'Balanced',
  scalar: 'Scalar',
  theorem: 'Theorem',
  manual: 'Manual',
};
const RULE_HINTS = {
  auto: 'The fastest: ramp-filtered, relaxed, from an FBP.',
  balanced: 'One step for the data and one for the regulariser, from zero.',
  scalar: 'τ = σ = 1/‖A‖ with A = (R, ∇), as in the paper. Very slow.',
  theorem: 'Proved to converge, where its condition holds.',
  manual: 'Your own τ and σ; τσ‖A‖² should be at most 1, with A = (R, ∇).',
};

export function SideOptions({ index, side }: { index: SideIndex; side: Side }) {
  const edit = (changes: Partial<Side>) => editSide(index, changes);
  const model = useExperiment((state) => state.model);
  const tv = side.method === 'tv';
  return (
    <div className="stack">
      {tv && isMismatched(side, model) && (
        <Switch
          label="Correct the mismatch"
          hint="An exact adjoint now and then leads to the true minimiser. Observed, not proved."
          on={side.correctEvery !== 0}
          onChange={(on) => edit({ correctEvery: on ? 'auto' : 0 })}
        />
      )}
      {tv && isMismatched(side, model) && side.correctEvery !== 0 && (
        <NumberField
          label="Correct every"
          unit="iterations"
          hint="K; with 1 the run is the exact one. Auto shortens it while the gap fails to fall."
          whole
          min={1}
          max={1e6}
          value={side.correctEvery === 'auto' ? undefined : side.correctEvery}
          auto={{ on: side.correctEvery === 'auto', choose: () => edit({ correctEvery: 'auto' }) }}
          onChange={(correctEvery) => edit({ correctEvery })}
        />
      )}
      {tv && (
        <Choice
          label="Steps"
          hint={RULE_HINTS[side.steps]}
          value={side.steps}
          options={RULES}
          onChange={(steps) => edit({ steps })}
        />
      )}
      {tv && side.steps === 'manual' && (
        <>
          <NumberField
            label="τ"
            unit="primal step"
            hint="How far the image moves."
            min={1e-15}
            max={1e15}
            value={side.tau}
            onChange={(tau) => edit({ tau })}
          />
          <NumberField
            label="σ"
            unit="dual step"
            hint="How far the duals move."
            min={1e-15}
            max={1e15}
            value={side.sigma}
            onChange={(sigma) => edit({ sigma })}
          />
        </>
      )}
      <NumberField
        label="Iterations"
        unit="at most"
        hint={
          tv
            ? 'The run stops here at the latest.'
            : 'Stopping early is this method’s only regularisation.'
        }
        whole
        min={1}
        max={1e7}
        value={iterationLimit(METHODS[side.method], side)}
        onChange={(iterations) => edit({ iterations })}
        auto={{ on: side.iterations === 'auto', choose: () => edit({ iterations: 'auto' }) }}
      />
      <NumberField
        label="Tolerance"
        unit="relative"
        hint={
          side.tolerance === 'auto'
            ? 'Stops at an estimated 0.5% from the final image.'
            : 'Stop at this fixed-point residual; 0 for never.'
        }
        min={0}
        max={1}
        value={side.tolerance === 'auto' ? undefined : side.tolerance}
        onChange={(tolerance) => edit({ tolerance })}
        auto={{
          on: side.tolerance === 'auto',
          choose: () =>
            edit({ tolerance: side.tolerance === 'auto' ? DEFAULT_SIDE.tolerance : 'auto' }),
        }}
      />
    </div>
  );
}
