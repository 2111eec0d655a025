import './volume.css';
import { useResults } from '../../state/results.ts';
import { hasRows } from '../../state/volume/hasRows.ts';
import { useMade } from '../../state/volume/made.ts';
import { Warnings } from '../controls/Warnings.tsx';
import { MadeVolume } from './MadeVolume.tsx';
import VolumeSettings from './VolumeSettings.tsx';

export default function VolumePage() {
  const made = useMade((state) => state.made);
  const possible = useResults(hasRows);
  return (
    <main className="volume-page">
      <section className="volume-result card" aria-label="Result">
        {made ? (
          <MadeVolume made={made} />
        ) : (
          <p className="nothing muted">
            {possible
              ? 'Choose a region and a method, and make the volume. Its weights are those that you tune on one slice in the studio.'
              : 'Open a scan with several detector rows to make its volume.'}
          </p>
        )}
      </section>
      <div className="settings card">
        <div className="stack">
          {possible && <VolumeSettings />}
          <Warnings warnings={made?.outcome?.warnings ?? []} />
        </div>
      </div>
    </main>
  );
}
