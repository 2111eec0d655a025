import { Download } from 'lucide-react';
import { useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import {
  VOLUME_FORMATS,
  type VolumeFormatName,
  type VolumeHeader,
} from '../../export/volumeFormats.ts';
import { complain, dismiss } from '../../state/notices.ts';
import { Action, Popover } from '../controls/Popover.tsx';
import { openVolumeSink } from './volumeSink.ts';

export const FORMAT_HINTS: Record<VolumeFormatName, string> = {
  tiff: 'For Fiji and ImageJ, with the voxel size.',
  npy: 'For NumPy: slices × rows × columns.',
  nifti: 'For 3D Slicer and nibabel, with the voxel size and the axes.',
};

/** Up to this size a volume is a download like any other. A larger one goes straight to a file. */
const MAX_DOWNLOAD_BYTES = 2 ** 27;

interface Props {
  volume: VolumeHeader & { values: Float32Array };
  /** Of the file, without its extension. */
  name: string;
  label?: string;
  /** While the values are unfinished or changing. */
  disabled?: boolean;
}

export function SaveVolume({ volume, name, label = 'Save volume', disabled }: Props) {
  const [saving, setSaving] = useState(false);

  async function save(format: VolumeFormatName): Promise<void> {
    const ask = volume.values.byteLength > MAX_DOWNLOAD_BYTES;
    setSaving(true);
    dismiss('export');
    let sink;
    try {
      sink = await openVolumeSink(name, format, volume, { ask });
      await sink?.write(volume.values);
      await sink?.close();
    } catch (error) {
      complain('export', `The volume was not saved. ${messageOf(error)}`);
      await sink?.abort();
    } finally {
      setSaving(false);
    }
  }
  return (
    <Popover
      icon={Download}
      label={saving ? 'Saving…' : label}
      worded
      disabled={disabled || saving}
    >
      {(Object.keys(VOLUME_FORMATS) as VolumeFormatName[]).map((format) => (
        <Action
          key={format}
          label={VOLUME_FORMATS[format].label}
          hint={FORMAT_HINTS[format]}
          run={() => void save(format)}
        />
      ))}
    </Popover>
  );
}
