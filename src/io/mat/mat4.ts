import { ascii, viewOf } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { createDataset, emptyContents, type Contents } from '../dataset.ts';
import { decodeNumbers, type Dtype } from '../numbers.ts';
import { byteLengthOf, readRaw } from '../rawArray.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkByteCount, entryCounter, MAX_TEXT_BYTES } from '../sizes.ts';
import { checkRange } from '../source.ts';
import { charsToText, passOverVariable } from './variables.ts';

const DTYPES: Dtype[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];
const [TEXT, SPARSE] = [1, 2];

export async function readMat4(source: ByteSource): Promise<Contents> {
  const contents = emptyContents('MAT v4');
  const countEntry = entryCounter();
  for (let at = 0; at < source.size;) {
    countEntry();
    const { name, kind, complex, layout } = await readHeader(source, at);
    const length = byteLengthOf(layout) * (complex ? 2 : 1);
    checkRange(source, layout.offset, length);
    const { shape, dtype, littleEndian } = layout;
    if (kind === SPARSE) passOverVariable(contents, name, 'sparse');
    else if (complex) passOverVariable(contents, name, 'complex');
    else if (kind === TEXT) {
      checkByteCount(length, 'its text', MAX_TEXT_BYTES);
      const codes = decodeNumbers(await source.read(layout.offset, length), dtype, littleEndian);
      contents.text[name] = charsToText(codes, shape[0]);
    } else {
      contents.datasets.push(
        createDataset({ name, shape, dtype }, (box) => readRaw(source, layout, box)),
      );
    }
    at = layout.offset + length;
  }
  return contents;
}

async function readHeader(source: ByteSource, at: number) {
  const view = viewOf(await source.read(at, 20));
  const littleEndian = view.getUint32(0, true) < 5000;
  const [type, rows, columns, complex, nameLength] = [0, 4, 8, 12, 16].map((field) =>
    view.getUint32(field, littleEndian),
  );
  // The decimal digits of the type: number format, zero, precision, kind of matrix.
  const [machine, zero, precision, kind] = [...String(type).padStart(4, '0')].map(Number);
  const dtype = DTYPES[precision];
  if (type >= 5000 || zero !== 0 || !dtype || kind > SPARSE || complex > 1 || nameLength > 256) {
    throw damaged(`the MAT v4 header at byte ${at} is invalid`);
  }
  if (machine > 1) throw new Refusal('holds VAX or Cray numbers. Save it again in MATLAB.');
  const name = ascii(await source.read(at + 20, nameLength)).split('\0')[0];
  const offset = at + 20 + nameLength;
  return {
    name,
    kind,
    complex,
    layout: { offset, shape: [rows, columns], dtype, littleEndian, columnMajor: true },
  };
}
