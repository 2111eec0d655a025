import { useExperiment } from '../../state/experiment.ts';
import { Section } from '../controls/Section.tsx';
import { MatrixSettings } from '../matrices/MatrixSettings.tsx';
import { ComputeSettings } from './ComputeSettings.tsx';
import { GeometrySettings } from './GeometrySettings.tsx';
import { MeasuredSettings } from './MeasuredSettings.tsx';
import { ModelSettings } from './ModelSettings.tsx';
import { PairSettings } from './PairSettings.tsx';
import { PresetNote } from './Presets.tsx';
import { NoiseKindField, ObjectSettings } from './SimulationSettings.tsx';
import { NonnegativeField, OtherWeights } from './WeightSettings.tsx';

export function Settings() {
  const source = useExperiment((state) => state.source);
  const { matrices } = source;
  return (
    <section id="settings" className="settings card" aria-label="Settings">
      <div className="stack">
        {matrices && <MatrixSettings source={source} matrices={matrices} />}
        {source.kind === 'measured' && !matrices && <MeasuredSettings measurement={source} />}
        {source.kind === 'simulated' && <NoiseKindField simulation={source} />}
        <NonnegativeField />
      </div>
      <PairSettings />
      <ModelSettings />
      {source.kind === 'simulated' && (
        <>
          <Section title="Object and data">
            <ObjectSettings simulation={source} />
          </Section>
          {!matrices && (
            <Section title="Geometry">
              <GeometrySettings simulation={source} />
            </Section>
          )}
        </>
      )}
      <Section title="More weights">
        <OtherWeights />
      </Section>
      <Section title="Computing">
        <ComputeSettings />
      </Section>
      {/* Last, so that no slider moves under the hand when it goes. */}
      <PresetNote />
    </section>
  );
}
