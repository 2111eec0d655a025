import { pairName } from '../../experiment/names.ts';
import { PRESETS } from '../../experiment/presets.ts';
import { useExperiment } from '../../state/experiment.ts';
import { Section } from '../controls/Section.tsx';
import { BlendField } from './BlendField.tsx';
import { ProjectorField } from './ProjectorField.tsx';
import { ToolboxField } from './ToolboxField.tsx';

const USUAL_PAIR = pairName(PRESETS[0].experiment);

export function PairSettings() {
  const name = useExperiment(pairName);
  const single = useExperiment((state) => state.single);
  const own = useExperiment((state) => state.source.matrices !== undefined);
  return (
    <Section title="Projector pair" note={name === USUAL_PAIR ? undefined : name}>
      <BlendField />
      {own ? (
        <p className="hint">Your matrices take the place of the built-in projectors and pairs.</p>
      ) : (
        <>
          <ProjectorField />
          {!single && <ToolboxField />}
        </>
      )}
    </Section>
  );
}
