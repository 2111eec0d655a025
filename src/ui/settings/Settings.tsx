import { useExperiment } from '../../state/experiment.ts';
import { applyFix } from '../../state/fixes.ts';
import { useResults } from '../../state/results.ts';
import { Section } from '../controls/Section.tsx';
import { Warnings } from '../controls/Warnings.tsx';
import { MatrixSettings } from '../matrices/MatrixSettings.tsx';
import { ComputeSettings } from './ComputeSettings.tsx';
import { GeometrySettings } from './GeometrySettings.tsx';
import { MeasuredSettings } from './MeasuredSettings.tsx';
import { ModelRemedy, ModelSettings } from './ModelSettings.tsx';
import { PairSettings } from './PairSettings.tsx';
import { Presets } from './Presets.tsx';
import { ObjectSettings, ScanSliders } from './SimulationSettings.tsx';
import { LambdaSettings, OtherWeights } from './WeightSettings.tsx';

export function Settings() {
  const source = useExperiment((state) => state.source);
  const warnings = useResults((state) => state.acquisition?.prepared.warnings);
  const fixes = useResults((state) => state.acquisition?.measured?.fixes);
  const { matrices } = source;
  return (
    <section className="settings card" aria-label="Settings">
      <div className="stack">
        <Presets />
        {matrices && <MatrixSettings source={source} matrices={matrices} />}
        <LambdaSettings />
        {source.kind === 'simulated' && <ScanSliders simulation={source} />}
        {source.kind === 'measured' && !matrices && <MeasuredSettings measurement={source} />}
        <Warnings warnings={warnings ?? []} fixes={matrices ? [] : fixes} onFix={applyFix} />
      </div>
      <PairSettings />
      <ModelSettings />
      <ModelRemedy />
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
    </section>
  );
}
