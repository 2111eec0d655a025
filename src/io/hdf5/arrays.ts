import type { Dataset as H5Dataset, Group } from 'h5wasm';
import { quote } from '../../core/errors.ts';
import type { Dataset } from '../dataFile.ts';
import { createDataset, emptyRecord, passOver, shapeOfBox, type Box } from '../dataset.ts';
import { decodeNumbers, isDtype, sizeOfDtype, type Dtype } from '../numbers.ts';
import { damaged, Refusal } from '../refusal.ts';
import { checkByteCount, countOf } from '../sizes.ts';
import { attempt, checked, outOfMemory } from './faults.ts';
import { installFilters } from './filters.ts';
import type { Needs } from './needs.ts';
import { withPluginImports } from './pluginImports.ts';
import type { Place, Session } from './session.ts';

/** HDF5's classes of data type. */
export const H5T = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enum: 8 };

const MAX_ATTRIBUTE_VALUES = 64;
/** HDF5 reads a chunk whole if it is filtered, or fits its cache. */
const CHUNK_CACHE_BYTES = 2 ** 23;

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
  { name, ...place }: Place & { name: string },
  needs: Needs,
): Dataset | undefined {
  const { shape } = entity.metadata;
  if (!shape) return undefined;
  const dtype = dtypeOf(entity);
  if (!dtype) {
    passOver(session.contents, name, 'holds neither real numbers nor text, and was passed over.');
    return undefined;
  }
  const obstacle = unswappable(entity) ?? needs.obstacle;
  if (obstacle) passOver(session.contents, name, obstacle);
  else if (needs.held < countOf(shape)) {
    const reason = `is a virtual dataset of ${countOf(shape)} values, but its sources hold only ${needs.held}. The rest were never measured.`;
    passOver(session.contents, name, reason);
  }
  const pieces = entity.metadata.chunks?.map((length, axis) => shape[axis] / length) ?? [];
  const slowAxis = pieces.indexOf(Math.max(...pieces));
  const chunks = wholeChunks(needs, shape, dtype);
  const about = { name, shape, dtype, attributes: attributesOf(entity), ...(chunks && { chunks }) };
  return createDataset({ ...about, ...(slowAxis > 0 && { slowAxis }) }, async (box) => {
    if (obstacle) throw new Refusal(`cannot be read: ${quote(name)} ${obstacle}`);
    await installFilters(session, needs.filters);
    return withEntity(session, place, needs, (now) => readBox(session, now, dtype, box));
  });
}

function wholeChunks({ chunks, filters }: Needs, shape: number[], dtype: Dtype) {
  if (!chunks) return undefined;
  if (filters.length === 0 && countOf(chunks) * sizeOfDtype(dtype) > CHUNK_CACHE_BYTES)
    return undefined;
  // The sources of a virtual dataset may be single frames.
  return shape.map((_, axis) => chunks.at(axis - shape.length) ?? 1);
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

/** Uses a dataset while HDF5 can reach its sources, on which even its shape may depend. */
export function withEntity<Result>(
  session: Session,
  { member, path }: Place,
  { routes }: Needs,
  use: (entity: H5Dataset) => Result,
): Result {
  const entity = new session.h5wasm.Dataset(session.open(member).file_id, path);
  return session.disk.routed(routes, () =>
    withPluginImports(session, () => checked(() => use(entity))),
  );
}

/** Below h5wasm's `slice`, which refuses float16 and copies the data twice. */
export function readBox({ module }: Session, entity: H5Dataset, dtype: Dtype, box: Box) {
  const chunk = countOf(entity.metadata.chunks ?? []) * sizeOfDtype(dtype);
  checkByteCount(chunk, 'one chunk');
  const counts = shapeOfBox(box);
  const length = countOf(counts) * sizeOfDtype(dtype);
  const pointer = module._malloc(length);
  if (pointer === 0) throw outOfMemory();
  const axes = (values: number[]) => (box.length > 0 ? values.map(BigInt) : null);
  try {
    const [starts, steps] = [box.map(([start]) => start), box.map(() => 1)];
    const { file_id: file, path } = entity;
    const status = checked(() =>
      module.get_dataset_data(file, path, axes(counts), axes(starts), axes(steps), BigInt(pointer)),
    );
    if (status < 0) throw damaged('HDF5 could not read its values');
    return decodeNumbers(module.HEAPU8.subarray(pointer, pointer + length), dtype, true);
  } catch (error) {
    // A filter that gets no memory for its buffers only says that it failed.
    const spare = module._malloc(3 * chunk);
    module._free(spare);
    throw spare === 0 ? outOfMemory() : error;
  } finally {
    module._free(pointer);
  }
}
