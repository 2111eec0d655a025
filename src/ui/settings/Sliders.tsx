import './sliders.css';
import type { Measurement } from '../../experiment/experiment.ts';
import { useExperiment } from '../../state/experiment.ts';
import { CentreField, EveryField } from '../import/ScanSliders.tsx';
import { useScanProps } from './MeasuredSettings.tsx';
import { ScanSliders } from './SimulationSettings.tsx';
import { LambdaField } from './WeightSettings.tsx';

/** The three settings that stay beside the pictures. */
export function Sliders() {
  const source = useExperiment((state) => state.source);
  return (
    <div className="sliders">
      <LambdaField />
      {source.kind === 'simulated' && <ScanSliders simulation={source} />}
      {source.kind === 'measured' && !source.matrices && <MeasuredSliders measurement={source} />}
    </div>
  );
}

function MeasuredSliders({ measurement }: { measurement: Measurement }) {
  const scan = useScanProps(measurement);
  return (
    scan && (
      <>
        <EveryField {...scan} />
        <CentreField {...scan} />
      </>
    )
  );
}
