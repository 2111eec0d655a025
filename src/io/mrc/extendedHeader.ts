/** The record that a microscope writes for each section, between the MRC header and the values. */
import { ascii, viewOf } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { getterOf, type Dtype } from '../numbers.ts';
import { MAX_TEXT_BYTES } from '../sizes.ts';
import { MRC_HEADER_BYTES } from './shape.ts';

interface RecordLayout {
  bytes: number;
  dtype: Dtype;
  /** Where the tilt lies in a record, and how many of its units make a degree. */
  tiltAt: number;
  perDegree?: number;
  /** Where the pixel size lies, in metres. */
  pixelAt?: number;
}

/** The bytes that each of SerialEM's flags adds to a record. The first is the tilt. */
const SERIAL_EM_ITEMS = [2, 6, 4, 2, 2, 4, 2, 4, 2, 4, 2];
const FEI_RECORD_BYTES = new Map([
  ['FEI1', 768],
  ['FEI2', 888],
]);
/** Before MRC2014, FEI always wrote 1024 records of 32 floats. */
const OLD_FEI: RecordLayout = { bytes: 128, dtype: 'float32', tiltAt: 0, pixelAt: 44 };
/** A larger number in the place of the pixel size is not in metres. */
const MAX_PIXEL_METRES = 1e-4;

export async function readExtendedHeader(
  source: ByteSource,
  head: Uint8Array,
  { shape, offset, littleEndian }: { shape: number[]; offset: number; littleEndian: boolean },
): Promise<{ tilts: number[]; pixelNanometres?: number }> {
  const length = Math.min(offset - MRC_HEADER_BYTES, MAX_TEXT_BYTES);
  const view = viewOf(await source.read(MRC_HEADER_BYTES, length));
  const record = length > 0 ? recordLayoutOf(head, view, littleEndian) : undefined;
  if (!record || record.bytes * shape[0] > length) return { tilts: [] };

  const { bytes, dtype, tiltAt, perDegree = 1, pixelAt } = record;
  const number = (at: number) => getterOf(dtype)(view, at, littleEndian);
  const tilts = Array.from({ length: shape[0] }, (_, i) => number(i * bytes + tiltAt) / perDegree);
  const metres = pixelAt === undefined ? 0 : number(pixelAt);
  return {
    tilts: tilts.every((tilt) => Math.abs(tilt) <= 360) ? tilts : [],
    ...(metres > 0 && metres < MAX_PIXEL_METRES && { pixelNanometres: metres * 1e9 }),
  };
}

function recordLayoutOf(
  head: Uint8Array,
  records: DataView,
  littleEndian: boolean,
): RecordLayout | undefined {
  const least = FEI_RECORD_BYTES.get(ascii(head, 104, 108));
  if (least) {
    // A record begins with its length, which grows with the version.
    const bytes = Math.max(least, records.getInt32(0, littleEndian));
    return { bytes, dtype: 'float64', tiltAt: 100, pixelAt: 156 };
  }
  // For SerialEM these two are a record's bytes and flags, which must agree. Otherwise they count
  // its integers and its floats, of which the first is the tilt.
  const [first, second] = [128, 130].map((at) => viewOf(head).getUint16(at, littleEndian));
  const flagged = SERIAL_EM_ITEMS.reduce((sum, size, bit) => sum + size * ((second >> bit) & 1), 0);
  if (first > 0 && first === flagged) {
    return second & 1 ? { bytes: first, dtype: 'int16', tiltAt: 0, perDegree: 100 } : undefined;
  }
  const uncounted = second === 0 && records.byteLength === 1024 * OLD_FEI.bytes;
  if (first === 0 && (second === 32 || uncounted)) return OLD_FEI;
  if (second === 0) return undefined;
  return { bytes: 4 * (first + second), dtype: 'float32', tiltAt: 4 * first };
}
