import { HardDriveDownload } from 'lucide-react';
import { filesOf } from '../../experiment/experiment.ts';
import { scanName } from '../../experiment/scanName.ts';
import {
  VOLUME_FORMATS,
  type VolumeFormatName,
  type VolumeHeader,
} from '../../export/volumeFormats.ts';
import { goTo, usePage } from '../../state/address.ts';
import { useExperiment } from '../../state/experiment.ts';
import { complain } from '../../state/notices.ts';
import { useView } from '../../state/view.ts';
import { makeVolume, useMade } from '../../state/volume/made.ts';
import { usePlan } from '../../state/volume/plan.ts';
import { Action, Popover } from '../controls/Popover.tsx';
import { FORMAT_HINTS } from '../volumeViews/SaveVolume.tsx';
import { openVolumeSink } from '../volumeViews/volumeSink.ts';

async function makeFile(format: VolumeFormatName, header: VolumeHeader): Promise<void> {
  try {
    const name = `${scanName(filesOf(useExperiment.getState().source))} volume`;
    const window = useView.getState().windows.image ?? usePlan.getState().outline?.window;
    const sink = await openVolumeSink(name, format, { ...header, window });
    if (sink) await makeVolume(sink);
  } catch (error) {
    complain('export', error);
  }
}

/** It waits for the estimate, so that no job starts before its cost is seen. */
export function StartButton() {
  const estimate = usePlan((state) => state.estimate);
  const running = useMade(({ made }) => made?.state === 'running');
  const elsewhere = usePage(({ page }) => page !== 'volume');
  const disabled = running || !estimate || estimate.refusal !== undefined;
  if (running && elsewhere) {
    return (
      <button type="button" onClick={() => goTo('volume')}>
        Show the volume’s progress
      </button>
    );
  }
  if (disabled || !estimate.toFile) {
    return (
      <button type="button" className="primary" disabled={disabled} onClick={() => makeVolume()}>
        Make the volume
      </button>
    );
  }
  return (
    <Popover icon={HardDriveDownload} label="Make the volume as a file" className="primary" worded>
      {(Object.keys(VOLUME_FORMATS) as VolumeFormatName[]).map((format) => (
        <Action
          key={format}
          label={VOLUME_FORMATS[format].label}
          hint={FORMAT_HINTS[format]}
          run={() => void makeFile(format, estimate.header)}
        />
      ))}
    </Popover>
  );
}
