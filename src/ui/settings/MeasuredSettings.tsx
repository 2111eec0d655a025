import { lazy, Suspense } from 'react';
import type { Measurement } from '../../experiment/experiment.ts';
import { counted, listed } from '../../scan/findings.ts';
import { editScanOptions } from '../../state/experiment.ts';
import { reopenImport } from '../../state/importer.ts';
import { useResults } from '../../state/results.ts';
import { hasRows } from '../../state/volume/hasRows.ts';
import { CentreField, EveryField, SliceField } from '../import/ScanSliders.tsx';

const VolumeSettings = lazy(() => import('../volume/VolumeSettings.tsx'));

export function MeasuredSettings({
  measurement: { files, options },
}: {
  measurement: Measurement;
}) {
  const measured = useResults((state) => state.acquisition?.measured);
  const withVolume = useResults(hasRows);
  const known = measured && { ...measured, options, edit: editScanOptions };
  return (
    <>
      {known && (
        <>
          <EveryField {...known} />
          <CentreField {...known} />
          <SliceField {...known} />
        </>
      )}
      <Suspense>{withVolume && <VolumeSettings />}</Suspense>
      <div className="field">
        <button type="button" onClick={reopenImport}>
          Import settings…
        </button>
        <p className="hint">
          {listed(
            files.map(({ name }) => name),
            2,
          )}
          {measured &&
            `: ${counted(measured.views, 'view')} × ${counted(measured.columns, 'column')}`}
        </p>
      </div>
    </>
  );
}
