import { create } from 'zustand';
import { simulatesCone } from '../../experiment/cone.ts';
import { TOOLBOX_PAIRS, usesToolbox, withToolbox } from '../../experiment/toolboxes.ts';
import { setExperiment, useExperiment } from '../../state/experiment.ts';
import { Choice } from '../controls/Choice.tsx';

/** Toolboxes can share a pair, so the experiment alone does not tell which was chosen. */
const useChosen = create<{ name?: string }>(() => ({}));

const OPTIONS = TOOLBOX_PAIRS.map(
  ({ name, backprojector }) =>
    [name, backprojector === 'exact' ? `${name} (matched)` : name] as const,
);

const IN_A_CONE =
  'This is the toolbox’s pair for a slice, in our separable form. Its own cone beam may differ.';

function choose(name: string): void {
  const pair = TOOLBOX_PAIRS.find((one) => one.name === name);
  if (!pair) return;
  useChosen.setState({ name });
  setExperiment(withToolbox(useExperiment.getState(), pair));
}

export function ToolboxField() {
  const chosen = useChosen((state) => state.name);
  const pair = useExperiment((experiment) => {
    const fitting = TOOLBOX_PAIRS.filter((one) => usesToolbox(experiment, one));
    return fitting.find(({ name }) => name === chosen) ?? fitting[0];
  });
  const cone = useExperiment((state) => simulatesCone(state.source));
  const note = cone ? pair && IN_A_CONE : pair?.note;
  return (
    <Choice
      label="Toolbox"
      hint={note ?? 'Gives the right run the pair that other CT software uses.'}
      value={pair?.name ?? ''}
      options={pair ? OPTIONS : [['', 'Choose…'], ...OPTIONS]}
      onChange={choose}
    />
  );
}
