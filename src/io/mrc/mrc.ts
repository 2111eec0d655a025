/** MRC2014, and the older files of IMOD, SerialEM and FEI. */
import { viewOf } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { createDataset, emptyContents, readPermuted, type Contents } from '../dataset.ts';
import type { Dtype } from '../numbers.ts';
import { checkFilled, readRaw } from '../rawArray.ts';
import { damaged, Refusal } from '../refusal.ts';
import { isStatedSpacing, statedAngles, statedPixelSize } from '../stated.ts';
import { readExtendedHeader } from './extendedHeader.ts';
import { MRC_HEADER_BYTES, mrcShapeOf, namesEachAxis } from './shape.ts';

const MODES: Record<number, Dtype> = { 1: 'int16', 2: 'float32', 6: 'uint16', 12: 'float16' };
const OTHER_MODES: Record<number, string> = {
  3: 'complex numbers',
  4: 'complex numbers',
  16: 'RGB colours',
  101: '4-bit values',
};
const Z_Y_X = [3, 2, 1];
const IMOD_STAMP = 1146047817;

export async function readMrc(source: ByteSource): Promise<Contents> {
  const head = await source.read(0, MRC_HEADER_BYTES);
  const stored = mrcShapeOf(head);
  if (!stored || stored.offset < MRC_HEADER_BYTES) throw damaged('its MRC header is invalid');
  const { mode, littleEndian } = stored;
  const contents = emptyContents('MRC');
  const { datasets, warnings } = contents;
  const dtype = mode === 0 ? typeOfBytes(head, littleEndian, warnings) : MODES[mode];
  if (!dtype) {
    throw new Refusal(
      `is MRC of mode ${mode} (${OTHER_MODES[mode] ?? 'an unknown type'}), which cannot be read. Save it in mode 2, as float32.`,
    );
  }
  const layout = { ...stored, dtype };
  checkFilled(source, layout, warnings);

  const axes = namesEachAxis(stored.axes) ? stored.axes : Z_Y_X;
  const order = Z_Y_X.map((axis) => axes.indexOf(axis));
  if (axes.join() !== Z_Y_X.join()) {
    const names = axes.map((axis) => 'XYZ'[axis - 1]).join(', ');
    warnings.push(`The MRC file stores its axes as ${names}; they are read as Z, Y, X.`);
  }
  const shape = order.map((axis) => stored.shape[axis]);
  const single = shape[0] === 1;
  datasets.push(
    createDataset({ name: 'image', shape: shape.slice(+single), dtype }, (box) =>
      readPermuted(single ? [[0, 1], ...box] : box, order, (part) => readRaw(source, layout, part)),
    ),
  );

  const extended = await readExtendedHeader(source, head, stored);
  if (order[0] === 0) datasets.push(...statedAngles(extended.tilts));
  // The cell comes first: programs that bin a stack correct it, and copy the extended header.
  const view = viewOf(head);
  const angstroms = view.getFloat32(40, littleEndian) / view.getInt32(28, littleEndian);
  const nanometres = isStatedSpacing(angstroms) ? angstroms / 10 : extended.pixelNanometres;
  datasets.push(...statedPixelSize(nanometres, 'nm'));
  return contents;
}

/** Bytes are signed in MRC2014, but were unsigned in most programs before it, and in some still are. */
function typeOfBytes(head: Uint8Array, littleEndian: boolean, warnings: string[]): Dtype {
  const view = viewOf(head);
  const [version, stamp, flags] = [108, 152, 156].map((at) => view.getInt32(at, littleEndian));
  if (stamp === IMOD_STAMP) return flags & 1 ? 'int8' : 'uint8';
  const [least, most] = [76, 80].map((at) => view.getFloat32(at, littleEndian));
  if (least < most) return least < 0 ? 'int8' : 'uint8';
  if (Math.floor(version / 10) === 2014) return 'int8';
  warnings.push(
    'The MRC header does not say whether its bytes are signed; they are read as unsigned.',
  );
  return 'uint8';
}
