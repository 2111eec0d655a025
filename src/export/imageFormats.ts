/** The formats that a picture is written in. A new one is a writer in io/, and a row here. */
import { automaticWindow, greyLevels, type DisplayWindow, type Picture } from '../core/picture.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { encodeNpy } from '../io/npy.ts';
import { encodePng } from '../io/pngWriter.ts';
import { encodeFloatTiff } from '../io/tiffWriter.ts';
import { pngText } from './pngText.ts';

/** What a format may use beside the values. */
export interface PictureNotes {
  window?: DisplayWindow;
  experiment?: Experiment;
}

interface Writer {
  /** In lower case, the usual one first. Of rows that share one, the first is the default. */
  extensions: readonly string[];
  encode(picture: Picture, notes: PictureNotes): Uint8Array;
}

export const IMAGE_FORMATS = {
  npy: {
    extensions: ['.npy'],
    encode: ({ values, width, height }) => encodeNpy(values, [height, width]),
  },
  tif: {
    extensions: ['.tif', '.tiff'],
    encode: ({ values, width, height }) => encodeFloatTiff(values, width, height),
  },
  png: { extensions: ['.png'], encode: (picture, notes) => greyPng(picture, notes, 8) },
  png16: { extensions: ['.png'], encode: (picture, notes) => greyPng(picture, notes, 16) },
} satisfies Record<string, Writer>;

export type ImageFormat = keyof typeof IMAGE_FORMATS;
export const IMAGE_FORMAT_NAMES = Object.keys(IMAGE_FORMATS) as ImageFormat[];

function greyPng({ values, width, height }: Picture, notes: PictureNotes, bits: 8 | 16) {
  const window = notes.window ?? automaticWindow(values);
  const data = greyLevels(values, window, bits);
  return encodePng({ width, height, data, channels: 1 }, pngText(notes.experiment, window));
}
