import { lazy } from 'react';
import type { Measurement } from '../../experiment/experiment.ts';
import { scanName } from '../../experiment/scanName.ts';
import { counted } from '../../scan/findings.ts';
import { editScanOptions } from '../../state/experiment.ts';
import { reopenImport } from '../../state/importer.ts';
import { useResults } from '../../state/results.ts';
import { hasRows } from '../../state/volume/hasRows.ts';
import { SliceField } from '../import/ScanSliders.tsx';
import { Guarded } from '../recovery/Guarded.tsx';

const VolumeSettings = lazy(() => import('../volume/VolumeSettings.tsx'));

/** What a measured scan's controls need, once it is read. */
export function useScanProps({ options }: Measurement) {
  const measured = useResults((state) => state.acquisition?.measured);
  return measured && { ...measured, options, edit: editScanOptions };
}

export function MeasuredSettings({ measurement }: { measurement: Measurement }) {
  const scan = useScanProps(measurement);
  const withVolume = useResults(hasRows);
  return (
    <>
      <div className="field">
        <button type="button" onClick={reopenImport}>
          Import settings…
        </button>
        <p className="hint">
          {scanName(measurement.files)}
          {scan && `: ${counted(scan.views, 'view')} × ${counted(scan.columns, 'column')}`}
        </p>
      </div>
      {scan && <SliceField {...scan} />}
      <Guarded name="the volume’s settings">{withVolume && <VolumeSettings />}</Guarded>
    </>
  );
}
