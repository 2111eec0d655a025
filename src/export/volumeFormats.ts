/** A volume as one file, written as its slices come. A new format is a writer in io/, and a row here. */
import { imageJFrame } from '../io/imageJWriter.ts';
import { niftiHeader } from '../io/niftiWriter.ts';
import { npyFile } from '../io/npy.ts';
import type { VolumeFrame, VolumeHeader } from '../io/volumeFile.ts';

export type { VolumeFrame, VolumeHeader };

export interface VolumeFormat {
  label: string;
  /** With the dot. The first is the usual one. */
  extensions: readonly string[];
  /** Throws an InputError if the format cannot describe the volume, so call it before the work. */
  frame(header: VolumeHeader): VolumeFrame;
}

const NOTHING = new Uint8Array(0);

export const VOLUME_FORMATS = {
  tiff: { label: 'TIFF stack', extensions: ['.tif', '.tiff'], frame: imageJFrame },
  npy: {
    label: 'NPY',
    extensions: ['.npy'],
    frame: ({ shape }): VolumeFrame => ({ head: npyFile('<f4', shape, NOTHING), tail: NOTHING }),
  },
  nifti: {
    label: 'NIfTI',
    extensions: ['.nii'],
    frame: (header): VolumeFrame => ({ head: niftiHeader(header), tail: NOTHING }),
  },
} satisfies Record<string, VolumeFormat>;

export type VolumeFormatName = keyof typeof VOLUME_FORMATS;
