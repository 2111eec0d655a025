import { useId } from 'react';
import { PRESETS } from '../../experiment/presets.ts';
import { same, setExperiment, useExperiment } from '../../state/experiment.ts';
import { useView } from '../../state/view.ts';
import { Select } from '../controls/Choice.tsx';

export function Presets() {
  const id = useId();
  const preset = useExperiment((experiment) =>
    PRESETS.find((one) => same(one.experiment, experiment)),
  );
  const names = PRESETS.map(({ name }) => [name, name] as const);
  function choose(name: string): void {
    const chosen = PRESETS.find((one) => one.name === name);
    if (!chosen) return;
    useView.setState({ windows: {} });
    setExperiment(chosen.experiment);
  }
  return (
    <div className="field presets">
      <label htmlFor={id}>Preset</label>
      <Select
        id={id}
        aria-describedby={`${id}-note`}
        value={preset?.name ?? ''}
        options={preset ? names : [['', 'Your own settings'], ...names]}
        onChange={choose}
      />
      <p id={`${id}-note`} className="hint">
        {preset?.note ??
          'A preset replaces all settings, and the back button undoes that. To use your own scan, drop its files on the page.'}
      </p>
    </div>
  );
}
