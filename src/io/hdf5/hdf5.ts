import type { Dataset as H5Dataset, Group } from 'h5wasm';
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, passOver, type Contents } from '../dataset.ts';
import { countOf, entryCounter, MAX_ENTRIES, MAX_TEXT_BYTES } from '../sizes.ts';
import { attributesOf, H5T, numericDataset, UNREACHABLE } from './arrays.ts';
import { attempt } from './faults.ts';
import { isDataset, isGroup, readWithH5wasm, type Session } from './session.ts';

const DAMAGED = 'is damaged, and was passed over.';

/** A linked dataset is listed under each of its paths, as NeXus readers expect. */
export function readHdf5(source: ByteSource): Promise<Contents> {
  return readWithH5wasm(source, 'HDF5', (session) => {
    const countEntry = entryCounter();

    /** `home` names the file that holds the group, as addresses repeat between files. */
    function addGroup(group: Group, home: string, ancestors: string[]) {
      const identity = `${home}@${group.create_reference().ref_data.join()}`;
      if (ancestors.includes(identity)) return;
      addAttributeText(session.contents, group);
      for (const key of group.keys()) {
        countEntry(ancestors.length);
        const path = `${group.path.replace(/\/$/, '')}/${key}`;
        const entity = attempt(() => group.get(path));
        if (isDataset(entity)) {
          const found = attempt(() => contentsOf(session, entity));
          if (found) merge(session.contents, found);
          else passOver(session.contents, path, DAMAGED);
        } else if (isGroup(entity)) {
          const external = attempt(() => group.get_external_link(path));
          addGroup(entity, external?.filename ?? home, [...ancestors, identity]);
        } else if (!(entity instanceof session.library.Datatype))
          passOver(session.contents, path, whyMissing(group, path));
      }
    }
    addGroup(session.file, '', []);
  });
}

function whyMissing(group: Group, path: string): string {
  const external = attempt(() => group.get_external_link(path));
  if (external?.filename) {
    return `is an external link to ${quote(external.obj_path)} in ${quote(external.filename)}, ${UNREACHABLE}`;
  }
  const target = attempt(() => group.get_link(path));
  return target ? `is a link to ${quote(target)}, which is not there.` : DAMAGED;
}

function addAttributeText({ text }: Contents, entity: Group | H5Dataset) {
  for (const [name, value] of Object.entries(attributesOf(entity)))
    text[`${entity.path}@${name}`] = String(value);
}

function merge(contents: Contents, { datasets, text, warnings }: Contents) {
  contents.datasets.push(...datasets);
  contents.warnings.push(...warnings);
  Object.assign(contents.text, text);
}

/** Collected apart, so that nothing is kept of a dataset that turns out to be damaged. */
function contentsOf(session: Session, entity: H5Dataset): Contents {
  const contents = emptyContents('HDF5');
  const { type, shape, size } = entity.metadata;
  if (type !== H5T.string) {
    const dataset = numericDataset({ ...session, contents }, entity, entity.path);
    if (dataset) contents.datasets.push(dataset);
  } else if (shape) {
    const small = countOf(shape) <= MAX_ENTRIES && countOf(shape) * size <= MAX_TEXT_BYTES;
    const lines = small ? attempt(() => [entity.value].flat()) : undefined;
    if (lines) contents.text[entity.path] = lines.join('\n');
    else
      passOver(contents, entity.path, 'is text that is too long or damaged, and was passed over.');
    addAttributeText(contents, entity);
  }
  return contents;
}
