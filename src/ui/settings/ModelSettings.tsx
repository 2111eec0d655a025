import { DEFAULT_MODEL } from '../../core/models/model.ts';
import { DATA_TERM_LABELS, modelName, REGULARISER_LABELS } from '../../experiment/names.ts';
import { TGV_RATIOS } from '../../reconstruction/settings.ts';
import { same, useExperiment } from '../../state/experiment.ts';
import { setDataTerm, setRegulariser } from '../../state/model.ts';
import { Choice } from '../controls/Choice.tsx';
import { NumberField } from '../controls/NumberField.tsx';
import { Section } from '../controls/Section.tsx';
import { useWeight } from './WeightSettings.tsx';

const DATA_TERM_HINTS = {
  'least-squares': 'Trusts every ray alike.',
  weighted: 'Trusts a ray as far as its photon count allows.',
  poisson: 'The likelihood of emission counts, as in PET.',
};
const REGULARISER_HINTS = {
  tv: 'Total variation: for flat regions and edges.',
  tgv: 'Total generalised variation: for ramps too.',
};

export function ModelSettings() {
  const model = useExperiment((state) => state.model);
  const tgvRatio = useWeight('tgvRatio');
  // The projector has a section of its own.
  const terms = { ...model, projector: DEFAULT_MODEL.projector };
  return (
    <Section title="Model" note={same(terms, DEFAULT_MODEL) ? undefined : modelName(terms)}>
      <Choice
        label="Data term"
        hint={DATA_TERM_HINTS[model.dataTerm]}
        value={model.dataTerm}
        options={DATA_TERM_LABELS}
        onChange={setDataTerm}
      />
      <Choice
        label="Regulariser"
        term="regulariser"
        hint={REGULARISER_HINTS[model.regulariser]}
        value={model.regulariser}
        options={REGULARISER_LABELS}
        onChange={setRegulariser}
      />
      {model.regulariser === 'tgv' && (
        <NumberField
          {...tgvRatio}
          {...TGV_RATIOS}
          label="α"
          unit="px"
          hint="The weight of bends over that of steps; a large α gives TV."
        />
      )}
    </Section>
  );
}
