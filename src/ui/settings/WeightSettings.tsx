import { useState } from 'react';
import { DATA_TERMS } from '../../core/models/dataTerms/table.ts';
import { REGULARISER_LABELS } from '../../experiment/names.ts';
import { editWeights, useExperiment } from '../../state/experiment.ts';
import { usePreferences } from '../../state/preferences.ts';
import { leadingRun, useResults } from '../../state/results.ts';
import { Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { rounded } from '../format.ts';
import { objectiveTex } from '../formulas.ts';
import { Formula } from '../terms/Formula.tsx';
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

export function LambdaField() {
  const lambda = useWeight('lambda');
  const setting = useExperiment((state) => state.weights.lambda);
  const name = useExperiment((state) => REGULARISER_LABELS[state.model.regulariser]);
  const [lastTrack, setTrack] = useState(USUAL_TRACK);
  const track = trackHolding(lambda.value, typeof setting === 'string', lastTrack);
  if (track !== lastTrack) setTrack(track);
  return (
    <NumberField
      {...lambda}
      also={{
        name: 'CV',
        hint: 'Cross-validation: the λ that best predicts views left out. It takes several short solves',
        on: setting === 'cv',
        choose: () => editWeights({ lambda: 'cv' }),
      }}
      label="λ"
      term="lambda"
      unit={`${name} weight`}
      hint="More removes noise, streaks and detail."
      track={track}
    />
  );
}

export function NonnegativeField() {
  const nonnegative = useExperiment((state) => state.weights.nonnegative);
  const { dataTerm, regulariser } = useExperiment((state) => state.model);
  const { nonnegative: always, label } = DATA_TERMS[dataTerm];
  return (
    <Switch
      label="Keep x ≥ 0"
      hint={
        always
          ? `Always, with the ${label} term.`
          : `No negative attenuation, in ${REGULARISER_LABELS[regulariser]} and SIRT.`
      }
      on={always || nonnegative}
      disabled={always}
      onChange={(on) => editWeights({ nonnegative: on })}
    />
  );
}

export function OtherWeights() {
  const dataWeight = useExperiment((state) => state.weights.dataWeight);
  const model = useExperiment((state) => state.model);
  const warmStart = usePreferences((state) => state.warmStart);
  return (
    <>
      <Formula tex={objectiveTex(model)} />
      <NumberField
        label="λ₀"
        unit="data weight"
        hint="The weight of the fit to the data."
        min={1 / LARGEST}
        max={LARGEST}
        value={dataWeight}
        onChange={(value) => editWeights({ dataWeight: value })}
      />
      <NumberField
        {...useWeight('ridge')}
        label="λ₂"
        unit="ridge weight"
        hint="Pulls the image towards 0; the theorem needs it."
      />
      <NumberField
        {...useWeight('epsilon')}
        label="ε"
        term="huber"
        unit="Huber factor"
        hint="Steps below λε are smoothed, not kept."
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
