/** How an EDF header says that its values are stored. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { linkedFile } from '../linkedFile.ts';
import type { Dtype } from '../numbers.ts';
import { packedSource } from '../packedSource.ts';
import { byteLengthOf, type RawLayout } from '../rawArray.ts';
import { damaged, Refusal } from '../refusal.ts';
import { countOf, MAX_DEPTH } from '../sizes.ts';
import { checkRange } from '../source.ts';
import type { Fields } from './header.ts';

const TYPES: [RegExp, Dtype][] = [
  [/^signed(byte|8)$/i, 'int8'],
  [/^unsigned(byte|8)$/i, 'uint8'],
  [/^signed(short(integer)?|16)$/i, 'int16'],
  [/^unsigned(short(integer)?|16)$/i, 'uint16'],
  [/^signed(integer|long|32)$/i, 'int32'],
  [/^unsigned(integer|long|32)$/i, 'uint32'],
  [/^signed64$/i, 'int64'],
  [/^unsigned64$/i, 'uint64'],
  [/^float(value|(ieee)?32)?$/i, 'float32'],
  [/^(double(value|ieee64)?|float(ieee)?64)$/i, 'float64'],
];

export interface Frame {
  fields: Fields;
  /** Holds the values as `layout` says: the file itself, or what it names or has compressed. */
  data: ByteSource;
  layout: RawLayout;
  linked?: ByteSource;
  compressed?: boolean;
  /** Where the next header may begin. */
  end: number;
}

export async function describeFrame(
  source: ByteSource,
  fields: Fields,
  start: number,
): Promise<Frame> {
  const stated = wholeNumber(fields, 'edf_binarysize') ?? wholeNumber(fields, 'size');
  const shape = shapeOf(fields);
  const dtype = dtypeOf(fields, (stated ?? 0) / countOf(shape));
  const size = byteLengthOf({ shape, dtype });
  const littleEndian = isLittleEndian(fields);

  const other = fields.get('edf_binaryfilename');
  const linked = other ? await linkedFile(source, other) : undefined;
  const file = linked ?? source;
  const offset = linked ? (wholeNumber(fields, 'edf_binaryfileposition') ?? 0) : start;
  const layout = { shape, dtype, littleEndian, offset };
  if (!isCompressed(fields)) {
    checkRange(file, offset, size);
    const end = start + Math.max(stated ?? 0, linked ? 0 : size);
    return { fields, data: file, layout, linked, end };
  }
  const length =
    (linked ? wholeNumber(fields, 'edf_binaryfilesize') : stated) ?? file.size - offset;
  const data = packedSource(source, { file, offset, length }, size);
  const end = start + (linked ? (stated ?? 0) : length);
  return { fields, data, layout: { ...layout, offset: 0 }, linked, compressed: true, end };
}

function wholeNumber(fields: Fields, key: string): number | undefined {
  const text = fields.get(key);
  if (text === undefined) return undefined;
  const value = Number(text);
  if (text && Number.isSafeInteger(value) && value >= 0) return value;
  throw damaged(`its EDF header gives ${key} as ${quote(text)}`);
}

function shapeOf(fields: Fields): number[] {
  const shape: number[] = [];
  while (shape.length < MAX_DEPTH && fields.has(`dim_${shape.length + 1}`)) {
    shape.unshift(wholeNumber(fields, `dim_${shape.length + 1}`)!);
  }
  if (shape.length === 0 || shape.includes(0)) throw damaged('an EDF header gives no size');
  return shape;
}

function dtypeOf(fields: Fields, bytesPerValue: number): Dtype {
  const name = fields.get('datatype');
  if (!name) throw damaged('an EDF header gives no DataType');
  const dtype = TYPES.find(([pattern]) => pattern.test(name))?.[1];
  if (!dtype) {
    throw new Refusal(
      `is EDF of the type ${quote(name)}, which cannot be read. Save it as float32.`,
    );
  }
  // A long has 32 bits in the format, but some writers mean their machine's.
  if (/long$/i.test(name) && bytesPerValue === 8) return dtype === 'int32' ? 'int64' : 'uint64';
  return dtype;
}

function isLittleEndian(fields: Fields): boolean {
  const order = fields.get('byteorder') ?? 'Low';
  if (!/^(low|high)/i.test(order)) throw damaged(`its EDF byte order is ${quote(order)}`);
  return /^low/i.test(order);
}

function isCompressed(fields: Fields): boolean {
  const method = fields.get('compression') ?? '';
  if (/^(no|uncompressed|$)/i.test(method)) return false;
  if (/^(gzip|z(lib)?)(compression)?$/i.test(method)) return true;
  throw new Refusal(
    `is EDF with the compression ${quote(method)}, which cannot be read. Save it uncompressed.`,
  );
}
