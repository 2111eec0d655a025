/**
 * What all slices of a volume have in common, taken from the one with most of the object. Left to
 * itself, an empty slice would take its noise for the object.
 */
import { formatNumber } from '../../core/formatNumber.ts';
import { automaticWindow } from '../../core/picture.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { reconstruct } from '../../reconstruction/reconstruct.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import type { LoadedScan } from '../../scan/reader.ts';
import { formatOf } from '../output.ts';
import { note } from '../report.ts';
import { slicePath, type StackJob } from './sliceFiles.ts';

export type Typical = Pick<LoadedScan, 'scan' | 'truncated'> & { negative?: boolean };

export function lacksWeights({ settings }: StackJob): boolean {
  const { model, side, weights } = splitSettings(settings);
  const { lambda, epsilon, ridge } = weights;
  // With least squares, the automatic ridge does not depend on the data.
  const fromData = [lambda, epsilon, ...(model.dataTerm === 'least-squares' ? [] : [ridge])];
  return (
    Boolean(METHODS[side.method].variational) && fromData.some((one) => typeof one !== 'number')
  );
}

export const lacksWindow = ({ output }: StackJob) =>
  !output.window && formatOf({ ...output, out: slicePath(output.out, 0) }).startsWith('png');

export async function sharedWeights({ scan, ...known }: Typical, settings: ReconstructSettings) {
  const { weights } = await reconstruct(scan, { ...settings, iterations: 1 }, known);
  const { lambda, epsilon, ridge } = weights;
  return { lambda, epsilon, ridge };
}

export async function sharedWindow({ scan, ...known }: Typical, settings: ReconstructSettings) {
  const { image, status } = await reconstruct(scan, settings, known);
  const sound = status === 'diverged' ? (await reconstruct(scan, { method: 'fbp' })).image : image;
  const window = automaticWindow(sound);
  note(
    `Every PNG spans ${window.map((end) => formatNumber(end)).join(' to ')}; --window LOW:HIGH changes that.`,
  );
  return window;
}
