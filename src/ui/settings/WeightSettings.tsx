import { editWeights, useExperiment } from '../../state/experiment.ts';
import { usePreferences } from '../../state/preferences.ts';
import { useResults } from '../../state/results.ts';
import { Switch } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { rounded } from '../format.ts';

const LARGEST = 1e15;

/** What a NumberField needs for a weight that can be automatic. */
export function useWeight(name: 'lambda' | 'ridge' | 'epsilon') {
  const settings = useExperiment((state) => state.weights);
  const used = useResults((state) => state.runs[0]?.weights[name]);
  const setting = settings[name];
  const resolved = used && rounded(used);
  return {
    min: 0,
    max: LARGEST,
    value: typeof setting === 'string' ? resolved : setting,
    onChange: (value: number) => editWeights({ [name]: value }),
    auto: { on: setting === 'auto', choose: () => editWeights({ [name]: 'auto' }) },
  };
}

export function LambdaSettings() {
  const lambda = useWeight('lambda');
  const { nonnegative, dataWeight } = useExperiment((state) => state.weights);
  const acquisition = useResults((state) => state.acquisition);
  // The slider spans five decades in the scan's own units.
  const natural = acquisition?.measured
    ? acquisition.prepared.statistics.range * acquisition.prepared.scan.geometry.pixelSize ** 2
    : 1;
  const unit = 10 ** Math.round(Math.log10(natural * dataWeight));
  return (
    <>
      <NumberField
        {...lambda}
        label="λ"
        unit="TV weight λ₁"
        hint="More removes noise and streaks, and detail."
        track={{ from: 0.01 * unit, to: 1000 * unit }}
      />
      <Switch
        label="Keep x ≥ 0"
        hint="No negative attenuation, in TV and SIRT."
        on={nonnegative}
        onChange={(on) => editWeights({ nonnegative: on })}
      />
    </>
  );
}

export function OtherWeights() {
  const dataWeight = useExperiment((state) => state.weights.dataWeight);
  const warmStart = usePreferences((state) => state.warmStart);
  return (
    <>
      <NumberField
        label="λ₀"
        unit="data weight"
        hint="The weight of ½‖Rx − z‖²."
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
