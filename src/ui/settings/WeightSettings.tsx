import { useState } from 'react';
import { DATA_TERMS } from '../../core/models/dataTerms/table.ts';
import { REGULARISER_LABELS } from '../../experiment/names.ts';
import { editWeights, useExperiment } from '../../state/experiment.ts';
import { usePreferences } from '../../state/preferences.ts';
import { leadingRun, useResults } from '../../state/results.ts';
import { Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { rounded } from '../format.ts';
import { DATA_TERM_FORMULAS } from '../formulas.ts';
import { trackHolding, USUAL_TRACK } from './lambdaTrack.ts';

const LARGEST = 1e15;

/** What a NumberField needs for a weight that can be automatic. */
export function useWeight(name: 'lambda' | 'ridge' | 'epsilon' | 'tgvRatio') {
  const setting = useExperiment((state) => state.weights[name]);
  const resolved = useResults(({ runs }) => leadingRun(runs)?.weights[name]);
  return {
    min: 0,
    max: LARGEST,
    value: typeof setting === 'string' ? resolved && rounded(resolved) : setting,
    onChange: (value: number) => editWeights({ [name]: value }),
    auto: { on: setting === 'auto', choose: () => editWeights({ [name]: 'auto' }) },
  };
}

export function LambdaSettings() {
  const lambda = useWeight('lambda');
  const { nonnegative, lambda: setting } = useExperiment((state) => state.weights);
  const { dataTerm, regulariser } = useExperiment((state) => state.model);
  const [lastTrack, setTrack] = useState(USUAL_TRACK);
  const track = trackHolding(lambda.value, typeof setting === 'string', lastTrack);
  if (track !== lastTrack) setTrack(track);
  const name = REGULARISER_LABELS[regulariser];
  const { nonnegative: always, label } = DATA_TERMS[dataTerm];
  return (
    <>
      <NumberField
        {...lambda}
        also={{
          name: 'CV',
          hint: 'Cross-validation: the λ that best predicts views left out. It takes several short solves',
          on: setting === 'cv',
          choose: () => editWeights({ lambda: 'cv' }),
        }}
        label="λ"
        unit={`${name} weight`}
        hint="λ₁. More removes noise, streaks and detail."
        track={track}
      />
      <Switch
        label="Keep x ≥ 0"
        hint={
          always
            ? `Always, with the ${label} term.`
            : `No negative attenuation, in ${name} and SIRT.`
        }
        on={always || nonnegative}
        disabled={always}
        onChange={(on) => editWeights({ nonnegative: on })}
      />
    </>
  );
}

export function OtherWeights() {
  const dataWeight = useExperiment((state) => state.weights.dataWeight);
  const dataTerm = useExperiment((state) => state.model.dataTerm);
  const warmStart = usePreferences((state) => state.warmStart);
  return (
    <>
      <NumberField
        label="λ₀"
        unit="data weight"
        hint={`The weight of ${DATA_TERM_FORMULAS[dataTerm]}.`}
        min={1 / LARGEST}
        max={LARGEST}
        value={dataWeight}
        onChange={(value) => editWeights({ dataWeight: value })}
      />
      <NumberField
        {...useWeight('ridge')}
        label="λ₂"
        unit="ridge weight"
        hint="The weight of ½‖x‖²; the theorem needs it."
      />
      <NumberField
        {...useWeight('epsilon')}
        label="ε"
        unit="Huber factor"
        hint="Steps below λ₁ε are smoothed, not kept."
      />
      <Switch
        label="Start from the current image"
        hint="After a change of weights; Reset starts afresh."
        on={warmStart}
        onChange={(on) => usePreferences.setState({ warmStart: on })}
      />
    </>
  );
}
