import type { Dataset as H5Dataset, Group } from 'h5wasm';
import { quote } from '../../core/errors.ts';
import type { Dataset } from '../dataFile.ts';
import { createDataset, emptyRecord, passOver, shapeOfBox, type Box } from '../dataset.ts';
import { decodeNumbers, isDtype, sizeOfDtype, type Dtype } from '../numbers.ts';
import { Refusal } from '../refusal.ts';
import { checkByteCount, countOf } from '../sizes.ts';
import { attempt, checked } from './faults.ts';
import { isDataset, type Session } from './session.ts';

/** HDF5's classes of data type. */
export const H5T = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enum: 8 };

/** Filters 1 to 6 are built in: deflate, shuffle, Fletcher32, szip, N-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
// prettier-ignore
const FILTER_NAMES: Record<number, string> = {
  307: 'bzip2', 32000: 'LZF', 32001: 'Blosc', 32004: 'LZ4', 32008: 'bitshuffle', 32013: 'ZFP', 32015: 'Zstandard', 32026: 'Blosc2',
};
const MAX_ATTRIBUTE_VALUES = 64;

/** Numbers and strings. A list of one is its value, and a longer list is joined with commas. */
export function attributesOf(entity: Group | H5Dataset): Record<string, string | number> {
  const attributes = emptyRecord<string | number>();
  for (const name of Object.keys(entity.attrs)) {
    const values = attempt(() => {
      const attribute = entity.attrs[name];
      const { type, total_size: count } = attribute.metadata;
      const plain = [H5T.integer, H5T.float, H5T.string, H5T.enum].includes(type);
      return plain && count > 0 && count <= MAX_ATTRIBUTE_VALUES
        ? [attribute.json_value].flat()
        : undefined;
    });
    if (!values) continue;
    const scalars = values.map((value) => (typeof value === 'string' ? value : Number(value)));
    attributes[name] = scalars.length === 1 ? scalars[0] : scalars.join(', ');
  }
  return { ...attributes };
}

/**
 * A dataset whose values cannot be reached is still listed, and refuses when read: were it left
 * out, some lesser array could be taken for the scan.
 */
export function numericDataset(
  session: Session,
  entity: H5Dataset,
  name: string,
): Dataset | undefined {
  const { shape } = entity.metadata;
  if (!shape) return undefined;
  const dtype = dtypeOf(entity);
  if (!dtype) {
    passOver(session.contents, name, 'holds neither real numbers nor text, and was passed over.');
    return undefined;
  }
  const obstacle = unswappable(entity) ?? missingFilter(entity) ?? missingSource(session, entity);
  if (obstacle) passOver(session.contents, name, obstacle);
  return createDataset({ name, shape, dtype, attributes: attributesOf(entity) }, async (box) => {
    if (obstacle) throw new Refusal(`cannot be read: ${quote(name)} ${obstacle}`);
    return readBox(session, entity, dtype, box);
  });
}

function dtypeOf({
  metadata: { type, size, signed, enum_type: labels },
}: H5Dataset): Dtype | undefined {
  if (size === 1 && labels?.nmembers === 2 && 'TRUE' in labels.members) return 'bool';
  const whole = type === H5T.integer || type === H5T.enum;
  const dtype = `${type === H5T.float ? 'float' : signed ? 'int' : 'uint'}${8 * size}`;
  return (whole || type === H5T.float) && isDtype(dtype) ? dtype : undefined;
}

/** h5wasm cannot change the byte order of an enumeration. */
function unswappable({ metadata: { type, littleEndian } }: H5Dataset): string | undefined {
  if (type !== H5T.enum || littleEndian) return undefined;
  return 'is a big-endian enumeration, which is not supported. Save it as plain integers.';
}

function missingFilter(entity: H5Dataset): string | undefined {
  const filter = entity.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (!filter) return undefined;
  return (
    `needs the HDF5 filter ${FILTER_NAMES[filter.id] ?? quote(filter.name)} (${filter.id}), ` +
    'which is not available. Repack the file with "h5repack -f GZIP=4".'
  );
}

/** HDF5 fills in zeros for the parts of a virtual dataset that it cannot find. */
function missingSource(session: Session, entity: H5Dataset, depth = 0): string | undefined {
  const { library, file } = session;
  for (const { file_name: fileName, dset_name: path } of entity.metadata.virtual_sources ?? []) {
    const beside = fileName.startsWith('/')
      ? fileName
      : file.filename.replace(/[^/\\]*$/, () => fileName);
    const other = fileName === '.' ? undefined : attempt(() => new library.File(beside, 'r'));
    const home = fileName === '.' ? entity.root : other;
    const target = attempt(() => home?.get(path));
    const obstacle =
      isDataset(target) && depth < 4
        ? (missingFilter(target) ??
          missingSource({ ...session, file: other ?? file }, target, depth + 1))
        : `is a virtual dataset drawn from ${quote(path)} in ${quote(fileName)}, ${UNREACHABLE}`;
    other?.close();
    if (obstacle) return obstacle;
  }
  return undefined;
}

export const UNREACHABLE =
  'which cannot be reached. Open that file itself, or use the command line with both in place.';

/** Below h5wasm's `slice`, which refuses float16 and copies the data twice. */
export function readBox({ module }: Session, entity: H5Dataset, dtype: Dtype, box: Box) {
  checkByteCount(countOf(entity.metadata.chunks ?? []) * sizeOfDtype(dtype), 'one chunk');
  const counts = shapeOfBox(box);
  const length = countOf(counts) * sizeOfDtype(dtype);
  const pointer = module._malloc(length);
  if (pointer === 0) throw new Refusal('is too large to read at once. Read one slice.');
  const axes = (values: number[]) => (box.length > 0 ? values.map(BigInt) : null);
  try {
    const [starts, steps] = [box.map(([start]) => start), box.map(() => 1)];
    const { file_id: file, path } = entity;
    checked(() =>
      module.get_dataset_data(file, path, axes(counts), axes(starts), axes(steps), BigInt(pointer)),
    );
    return decodeNumbers(module.HEAPU8.subarray(pointer, pointer + length), dtype, true);
  } finally {
    module._free(pointer);
  }
}
