/** Results as files. The page and the command line write the same ones. */
import { automaticWindow, greyLevels, type Picture, type DisplayWindow } from '../core/picture.ts';
import { experimentFromJson, type Experiment } from '../experiment/experiment.ts';
import { encodeCsv } from '../io/csvWriter.ts';
import { encodeNpy } from '../io/npy.ts';
import { encodePng, readPngText } from '../io/pngWriter.ts';
import { encodeFloatTiff } from '../io/tiffWriter.ts';
import type { Progress } from '../reconstruction/run.ts';

export type ImageFormat = 'npy' | 'tif' | 'png' | 'png16';

/** The PNG text chunk that holds the experiment. Part of the saved format. */
const EXPERIMENT_KEY = 'AdjointStudioExperiment';

export function pngText(
  experiment: Experiment | undefined,
  window?: DisplayWindow,
): Record<string, string> {
  return {
    Software: 'Adjoint Studio',
    ...(window && { Window: window.join(' ') }),
    ...(experiment && { [EXPERIMENT_KEY]: JSON.stringify(experiment) }),
  };
}

export function experimentInPng(bytes: Uint8Array, name: string): Experiment | undefined {
  const text = readPngText(bytes, name)[EXPERIMENT_KEY];
  return text === undefined ? undefined : experimentFromJson(text, `The experiment in “${name}”`);
}

/** Float formats keep the numbers. A PNG spans the window, by default all but stray values. */
export function encodePicture(
  picture: Picture,
  format: ImageFormat,
  { window, experiment }: { window?: DisplayWindow; experiment?: Experiment } = {},
): Uint8Array {
  const { width, height, values } = picture;
  if (format === 'npy') return encodeNpy(values, [height, width]);
  if (format === 'tif') return encodeFloatTiff(values, width, height);
  const shown = window ?? automaticWindow(values);
  const data = greyLevels(values, shown, format === 'png16' ? 16 : 8);
  return encodePng({ width, height, data, channels: 1 }, pngText(experiment, shown));
}

const COLUMNS = [
  'iteration',
  'seconds',
  'objective',
  'residual',
  'error',
  'fixedPoint',
  'gap',
] as const;

export function curvesCsv(runs: { name: string; curve: readonly Progress[] }[]): string {
  const rows = runs.flatMap(({ name, curve }) =>
    curve.map((point) => [name, ...COLUMNS.map((column) => point[column])]),
  );
  return encodeCsv(['run', ...COLUMNS], rows);
}
