import { quote } from '../core/errors.ts';
import { ascii, bytesOf, concatBytes, utf8, viewOf } from './bytes.ts';
import type { ByteSource } from './dataFile.ts';
import { createDataset, emptyContents, type Contents } from './dataset.ts';
import { isDtype, type Dtype } from './numbers.ts';
import { byteLengthOf, readRaw, type RawLayout } from './rawArray.ts';
import { damaged, Refusal } from './refusal.ts';
import { countOf, MAX_DEPTH } from './sizes.ts';
import { readStart } from './source.ts';

export const MAX_NPY_HEADER = 2 ** 16 + 12;

const NUMBER_KINDS: Record<string, string> = { i: 'int', u: 'uint', f: 'float' };
const OTHER_KINDS: Record<string, string> = {
  c: 'complex numbers',
  O: 'pickled Python objects',
  V: 'structured records',
  S: 'strings',
  U: 'strings',
  M: 'dates',
  m: 'time spans',
  f: 'extended-precision floats',
};

export interface NpyHeader extends Omit<RawLayout, 'dtype'> {
  /** NumPy's letter for the kind of value, and the number that follows it. */
  readonly kind: string;
  readonly width: number;
}

/** `head` is the start of the file, up to `MAX_NPY_HEADER` bytes. */
export function parseNpyHeader(head: Uint8Array): NpyHeader {
  if (head.length < 12 || ascii(head, 0, 6) !== '\x93NUMPY') throw damaged('it has no NPY header');
  const version = head[6];
  if (version < 1 || version > 3) {
    throw new Refusal(`is NPY version ${version}; versions 1 to 3 can be read.`);
  }
  const view = viewOf(head);
  const start = version === 1 ? 10 : 12;
  const offset = start + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (offset > head.length) throw damaged('its NPY header is cut short');

  const header = ascii(head, start, offset);
  const type = /['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([A-Za-z])(\d*)(?:\[\w+\])?['"]|\[)/.exec(
    header,
  );
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header);
  const lengths = /['"]shape['"]\s*:\s*\(([\d\s,L]{0,999})\)/.exec(header)?.[1].trim();
  const shape = lengths ? lengths.replace(/,$/, '').split(',') : [];
  const wellFormed = shape.length <= MAX_DEPTH && shape.every((n) => /^\d{1,15}L?$/.test(n.trim()));
  if (!type || !order || lengths === undefined || !wellFormed) {
    throw damaged(`its NPY header reads ${quote(header.trim())}`);
  }
  return {
    offset,
    shape: shape.map((length) => parseInt(length)),
    littleEndian: type[1] !== '>',
    columnMajor: order[1] === 'True',
    kind: type[2] ?? 'V',
    width: Number(type[3] ?? 0),
  };
}

/** Where the numbers lie, for an NPY file of `size` bytes. Refuses any other kind of value. */
export function npyLayout(header: NpyHeader, size: number): RawLayout {
  const layout = { ...header, dtype: dtypeOf(header) };
  const needed = header.offset + byteLengthOf(layout);
  if (needed > size) {
    throw damaged(
      `${layout.dtype} (${header.shape.join(', ')}) needs ${needed} bytes, not ${size}`,
    );
  }
  return layout;
}

function dtypeOf({ kind, width }: NpyHeader): Dtype {
  const dtype = kind === 'b' && width === 1 ? 'bool' : `${NUMBER_KINDS[kind]}${8 * width}`;
  if (isDtype(dtype)) return dtype;
  throw new Refusal(
    `holds ${OTHER_KINDS[kind] ?? `values of type ${quote(kind + width)}`}, which cannot be used. ` +
      'Save a plain array of real numbers, such as float32.',
  );
}

export async function readNpy(source: ByteSource): Promise<Contents> {
  const head = await readStart(source, MAX_NPY_HEADER);
  const layout = npyLayout(parseNpyHeader(head), source.size);
  const contents = emptyContents('NPY');
  const { shape, dtype } = layout;
  contents.datasets.push(
    createDataset(
      { name: 'array', shape, dtype, ...(layout.columnMajor && { slowAxis: shape.length - 1 }) },
      (box) => readRaw(source, layout, box),
    ),
  );
  const extra = source.size - layout.offset - byteLengthOf(layout);
  if (extra > 0) contents.warnings.push(`${extra} bytes after the first array were passed over.`);
  return contents;
}

export function encodeNpy(values: Float32Array, shape: readonly number[]): Uint8Array<ArrayBuffer> {
  if (countOf(shape) !== values.length) {
    throw new RangeError(`${values.length} values do not fill the shape (${shape.join(', ')})`);
  }
  return npyFile('<f4', shape, bytesOf(values));
}

/** `type` is NumPy's name for how the data are stored. */
export function npyFile(
  type: string,
  shape: readonly number[],
  data: Uint8Array,
): Uint8Array<ArrayBuffer> {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  // The format aligns the data to 64 bytes.
  const length = 64 * Math.ceil((fields.length + 11) / 64) - 10;
  const start = Uint8Array.of(0x93, ...utf8('NUMPY'), 1, 0, length & 0xff, length >> 8);
  return concatBytes([start, utf8(`${fields.padEnd(length - 1)}\n`), data]);
}
