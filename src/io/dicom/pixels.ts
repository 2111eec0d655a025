import type { DataSet } from 'dicom-parser';
import { quote } from '../../core/errors.ts';
import { viewOf } from '../bytes.ts';
import { decodeNumbers, isDtype, type Dtype } from '../numbers.ts';
import { decodePackBits } from '../packBits.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkValueCount } from '../sizes.ts';
import type { parseElements } from './syntax.ts';

const PHOTOMETRICS = ['MONOCHROME1', 'MONOCHROME2', 'RGB'];
const unsupported = (variant: string) =>
  new Refusal(`is DICOM with ${variant}, which cannot be read. Export it as TIFF or PNG.`);

/** The layout of the pixel data, checked against their length, and a reader of one frame. */
export function describePixels({
  elements,
  littleEndian,
  runLength,
}: ReturnType<typeof parseElements>) {
  const integers = elements.elements.x7fe00010;
  const pixels = integers ?? elements.elements.x7fe00008 ?? elements.elements.x7fe00009;
  if (!pixels)
    throw new Refusal('is DICOM with no picture in it: a report, an index or a truncated file.');
  const height = elements.uint16('x00280010') ?? 0;
  const width = elements.uint16('x00280011') ?? 0;
  const frames = elements.intString('x00280008') ?? 1;
  const samples = elements.uint16('x00280002') ?? 1;
  if (!(width && height && frames >= 1 && [1, 3].includes(samples)))
    throw damaged('its picture has no valid size');
  checkValueCount([height, width * samples]);
  const photometric = elements.string('x00280004') ?? 'MONOCHROME2';
  if (!PHOTOMETRICS.includes(photometric)) throw unsupported(`${quote(photometric)} colours`);

  const bits = elements.uint16('x00280100') ?? 0;
  const signed = elements.uint16('x00280103') === 1;
  const dtype = `${integers ? (signed ? 'int' : 'uint') : 'float'}${bits}`;
  if (!isDtype(dtype)) throw unsupported(`${bits}-bit pixels`);
  // Big-endian files swap such pixels in 16-bit words, and writers disagree on how.
  if (!littleEndian && pixels.vr === 'OW' && bits !== 16)
    throw unsupported(`big-endian ${bits}-bit pixels`);
  const size = bits / 8;
  const frameBytes = width * height * samples * size;
  const available = Math.min(pixels.length, elements.byteArray.length - pixels.dataOffset);
  const whole = runLength
    ? pixels.fragments?.length === frames
    : !pixels.fragments && available >= frames * frameBytes;
  if (!whole) throw damaged(`its pixel data do not fill ${frames} × ${height} × ${width}`);

  function readFrame(frame: number) {
    const { position, length } = pixels.fragments?.[frame] ?? {
      position: pixels.dataOffset + frame * frameBytes,
      length: frameBytes,
    };
    const stored = elements.byteArray.subarray(position, position + length);
    const bytes = runLength ? decodeRle(stored, width * height, samples * size) : stored;
    const values = decodeNumbers(bytes, dtype as Dtype, littleEndian && !runLength);
    if (integers) keepStoredBits(values, elements, bits, signed);
    const planar = !runLength && samples > 1 && elements.uint16('x00280006') === 1;
    return planar
      ? values.map((_, i) => values[(i % samples) * width * height + Math.floor(i / samples)])
      : values;
  }
  return { width, height, frames, samples, dtype, signed, photometric, readFrame };
}

/** Each segment holds one byte of every pixel, high bytes first. */
function decodeRle(fragment: Uint8Array, pixels: number, segments: number): Uint8Array {
  const header = viewOf(fragment);
  if (header.getUint32(0, true) !== segments)
    throw damaged('its RLE segments do not fit its pixels');
  const startOf = (i: number) =>
    i < segments ? header.getUint32(4 + 4 * i, true) : fragment.length;
  const planes = Array.from({ length: segments }, (_, i) =>
    decodePackBits(fragment.subarray(startOf(i), startOf(i + 1)), pixels),
  );
  return new Uint8Array(pixels * segments).map(
    (_, i) => planes[i % segments][Math.floor(i / segments)],
  );
}

/** The bits outside "bits stored" may hold anything, and need not repeat the sign. */
function keepStoredBits(
  values: Float32Array | Float64Array,
  elements: DataSet,
  bits: number,
  signed: boolean,
) {
  const stored = elements.uint16('x00280101') || bits;
  if (stored >= bits || bits > 32) return;
  const highBit = Math.max(stored - 1, Math.min(elements.uint16('x00280102') ?? 0, bits - 1));
  for (let i = 0; i < values.length; i++) {
    const aligned = values[i] << (31 - highBit);
    values[i] = signed ? aligned >> (32 - stored) : aligned >>> (32 - stored);
  }
}
