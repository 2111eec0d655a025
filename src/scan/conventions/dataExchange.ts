/** DataExchange, which keeps the pixel under /measurement. */
import type { DataFile, Dataset } from '../../io/dataFile.ts';
import { brief } from '../findings.ts';
import type { Metadata } from '../metadata.ts';
import { constantOf, fieldAt, fieldsOf, lengthOf, millimetresOf, scaled } from './quantities.ts';

export async function dataExchangeMetadata(file: DataFile, data: Dataset): Promise<Metadata> {
  // Where measurements are numbered, each belongs to the exchange group of its number.
  const number = /^\/exchange([_\d]*)\//.exec(data.name)?.[1] ?? '';
  const all = fieldsOf(file);
  const [own, common] = [number, ''].map((end) =>
    all.filter(({ name }) => name.startsWith(`/measurement${end}/`)),
  );
  const find = (path: string) =>
    fieldAt(own.length > 0 ? own : common, new RegExp(`/${path}$`), data);
  const positive = async (path: string) => Math.max(0, (await constantOf(find(path))) ?? 0) || 1;

  async function pixel(axis: 'x' | 'y') {
    const atSample =
      (await pixelLength(find(`actual_pixel_size(_${axis})?`))) ??
      (await pixelLength(find('objective/resolution')));
    const magnification = await positive('magnification');
    const binning = await positive(`binning_${axis}`);
    const physical = await pixelLength(find(`(pixel_size(_${axis})?|${axis}_pixel_size)`));
    const binned = scaled(physical, binning, `times the binning of ${binning}`);
    return (
      atSample ??
      scaled(binned, 1 / magnification, `over the magnification of ${brief(magnification)}`)
    );
  }
  return { binSize: await pixel('x'), rowSize: await pixel('y') };
}

/** Without a unit the standard means metres, but beamlines write µm. No pixel is 1 cm wide. */
async function pixelLength(field?: Dataset) {
  const length = await lengthOf(field, 1);
  if (!field || !length || millimetresOf(field)) return length;
  return length.value < 0.01
    ? scaled(length, 1e3, 'which has no unit and is taken to be in metres')
    : scaled(length, 1e-3, 'which has no unit and is taken to be in µm');
}
