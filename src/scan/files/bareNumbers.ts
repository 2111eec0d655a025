/** A given shape and type apply only to the files that have no format of their own. */
import type { ByteSource, DataFile } from '../../io/dataFile.ts';
import { detectFormat } from '../../io/detect.ts';
import { formatByExtension } from '../../io/formats.ts';
import { sizeOfDtype } from '../../io/numbers.ts';
import { openImageData } from '../../io/open.ts';
import type { RawLayout } from '../../io/rawLayout.ts';
import { countOf } from '../../io/sizes.ts';
import { readStart } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';

export async function openAny(source: ByteSource, raw?: RawLayout): Promise<DataFile> {
  return openImageData(source, raw && (await isBare(source)) ? raw : undefined);
}

export async function isBare(source: ByteSource): Promise<boolean> {
  const format = await detectFormat(source).catch(() => undefined);
  if (!format) return true;
  if (format.name !== 'CSV' || formatByExtension(source.name)) return false;
  // Bright pixels pass for letters, but they come in no lines.
  return !/\n|^[\d\s.,;eE+-]+$/.test(decodeText(await readStart(source, 1024)));
}

/** The layout of flats or darks: the scan's frames, as many as the file has room for. */
export function layoutOfFrames(source: ByteSource, raw: RawLayout, scan: readonly number[]) {
  const frame = scan.slice(1);
  const frames = (source.size - (raw.offset ?? 0)) / countOf(frame) / sizeOfDtype(raw.type);
  const fitsAsGiven = frames * countOf(frame) === countOf(raw.shape);
  return Number.isInteger(frames) && frames > 0 && !fitsAsGiven
    ? { ...raw, shape: [frames, ...frame] }
    : raw;
}
