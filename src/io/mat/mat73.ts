import type { Dataset as H5Dataset, Group, Reference } from 'h5wasm';
import type { ByteSource } from '../dataFile.ts';
import { createDataset, readTransposed, type Contents } from '../dataset.ts';
import { attributesOf, H5T, numericDataset, readBox } from '../hdf5/arrays.ts';
import { checked } from '../hdf5/faults.ts';
import { missingFilter } from '../hdf5/filters.ts';
import { isDataset, isGroup } from '../hdf5/library.ts';
import { readWithH5wasm, type Session } from '../hdf5/session.ts';
import type { Dtype } from '../numbers.ts';
import { checkByteCount, countOf, entryCounter, MAX_TEXT_BYTES } from '../sizes.ts';
import { cellName, charsToText, fieldName, passOverVariable } from './variables.ts';

interface Walk extends Session {
  readonly countEntry: (depth: number) => void;
}

const NUMERIC_CLASS = /^(double|single|logical|u?int\d+|)$/;

/** MAT v7.3 is HDF5 with the axes reversed, and with cells and struct arrays as references. */
export function readMat73(source: ByteSource): Promise<Contents> {
  return readWithH5wasm(source, 'MAT v7.3', (session) => {
    const walk = { ...session, countEntry: entryCounter() };
    const file = session.open(session.master);
    checked(() => {
      // "#refs#" and "#subsystem#" hold what the variables point to.
      for (const name of file.keys().filter((key) => !key.startsWith('#')))
        addVariable(walk, file.get(name), name, 0);
    });
  });
}

function addVariable(walk: Walk, entity: unknown, name: string, depth: number): void {
  const { contents } = walk;
  walk.countEntry(depth);
  if (!isGroup(entity) && !isDataset(entity)) return;
  const attributes = attributesOf(entity);
  const matlabClass = String(attributes.MATLAB_class ?? '');

  if ('MATLAB_sparse' in attributes) passOverVariable(contents, name, 'sparse');
  else if (attributes.MATLAB_empty) {
    if (matlabClass === 'char') contents.text[name] = '';
  } else if (isGroup(entity)) {
    if (matlabClass === 'struct' || matlabClass === '') addStruct(walk, entity, name, depth);
    else passOverVariable(contents, name, 'object');
  } else if (entity.metadata.type === H5T.reference) {
    for (const [i, cell] of targetsOf(entity).entries())
      addVariable(walk, cell(), cellName(name, i), depth + 1);
  } else if (entity.metadata.type === H5T.compound) passOverVariable(contents, name, 'complex');
  else if (matlabClass !== 'char' && !NUMERIC_CLASS.test(matlabClass))
    passOverVariable(contents, name, 'object');
  else addArray(walk, entity, name, matlabClass);
}

function addStruct(walk: Walk, group: Group, name: string, depth: number) {
  for (const field of group.keys()) {
    const member = group.get(field);
    // In a struct array each field is a list of references with no class of its own.
    if (
      isDataset(member) &&
      member.metadata.type === H5T.reference &&
      !attributesOf(member).MATLAB_class
    ) {
      const targets = targetsOf(member);
      for (const [i, target] of targets.entries()) {
        addVariable(walk, target(), fieldName(name, field, i, targets.length), depth + 1);
      }
    } else addVariable(walk, member, fieldName(name, field, 0, 1), depth + 1);
  }
}

function targetsOf(references: H5Dataset): (() => unknown)[] {
  checkByteCount(8 * countOf(references.shape ?? []), 'a cell array', MAX_TEXT_BYTES);
  return (references.value as Reference[]).map(
    (reference) => () => references.dereference(reference),
  );
}

function addArray(walk: Walk, entity: H5Dataset, name: string, matlabClass: string) {
  const { filters, path, metadata } = entity;
  const obstacle = metadata.virtual_sources
    ? 'is a virtual dataset, which is not read from a MAT file.'
    : missingFilter(filters);
  const place = { member: walk.master, path, name };
  const stored = numericDataset(walk, entity, place, {
    filters,
    chunks: metadata.chunks ?? undefined,
    routes: new Map(),
    held: Infinity,
    obstacle,
  });
  if (!stored) return;
  const shape = stored.shape.toReversed();
  if (matlabClass === 'char') {
    checkByteCount(2 * countOf(shape), 'its text', MAX_TEXT_BYTES);
    const codes = readBox(
      walk,
      entity,
      stored.dtype as Dtype,
      stored.shape.map((length) => [0, length]),
    );
    walk.contents.text[name] = charsToText(codes, shape[0] ?? 1);
    return;
  }
  const chunks = stored.chunks?.toReversed();
  const about = { name, shape, dtype: stored.dtype, attributes: { MATLAB_class: matlabClass } };
  walk.contents.datasets.push(
    createDataset({ ...about, slowAxis: shape.length - 1, ...(chunks && { chunks }) }, (box) =>
      readTransposed(box, stored.read),
    ),
  );
}
