import { PRESETS, type Preset } from '../../experiment/presets.ts';
import { same, setExperiment, useExperiment } from '../../state/experiment.ts';
import { useView } from '../../state/view.ts';
import { Action } from '../controls/Popover.tsx';

function choose({ experiment }: Preset): void {
  useView.setState({ windows: {} });
  setExperiment(experiment);
}

/** What to look at, while the experiment is a preset. */
export function PresetNote() {
  const preset = useExperiment((now) => PRESETS.find(({ experiment }) => same(experiment, now)));
  return (
    preset && (
      <p className="preset-note hint">
        <b>{preset.name}.</b> {preset.note}
      </p>
    )
  );
}

/** A menu's entries, each with what to look at. */
export function Presets() {
  const current = useExperiment();
  return PRESETS.map((preset) => (
    <Action
      key={preset.name}
      label={preset.name}
      hint={preset.note}
      current={same(preset.experiment, current)}
      run={() => choose(preset)}
    />
  ));
}
