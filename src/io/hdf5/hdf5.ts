import type { Dataset as H5Dataset, Group } from 'h5wasm';
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, passOver, type Contents } from '../dataset.ts';
import { countOf, entryCounter, MAX_ENTRIES, MAX_TEXT_BYTES } from '../sizes.ts';
import { attributesOf, H5T, numericDataset, withEntity } from './arrays.ts';
import { attempt, checked } from './faults.ts';
import { installFilters } from './filters.ts';
import { joinFrames } from './frames.ts';
import { isDataset, isGroup } from './library.ts';
import { follow, quoteEnd } from './links.ts';
import { needsOf, type Needs } from './needs.ts';
import { readWithH5wasm, type Place, type Session } from './session.ts';
import { markUnreachable } from './unreachable.ts';

const DAMAGED = 'is damaged, and was passed over.';

/** A linked dataset is listed under each of its paths, as NeXus readers expect. */
export function readHdf5(source: ByteSource): Promise<Contents> {
  return readWithH5wasm(source, 'HDF5', async (session) => {
    const { contents } = session;
    const countEntry = entryCounter();

    /** `name` is the group's path in the master file, and is empty for the root. */
    async function addGroup(place: Place, name: string, ancestors: string[]) {
      const file = session.open(place.member);
      const group = place.path === '/' ? file : (file.get(place.path) as Group);
      const identity = `${place.member.path}@${checked(() => group.create_reference().ref_data.join())}`;
      if (ancestors.includes(identity)) return;
      checked(() => addAttributeText(contents, group, name || '/'));
      const keys = checked(() => group.keys());
      for (const key of keys) {
        countEntry(ancestors.length);
        const path = `${name}/${key}`;
        const target = await follow(session, place, key);
        const entity =
          'broken' in target
            ? undefined
            : attempt(() => session.open(target.member).get(target.path));
        if ('broken' in target) addBroken(session, place, key, path, target.broken);
        else if (isDataset(entity)) await addDataset(session, target, path);
        else if (isGroup(entity)) await addGroup(target, path, [...ancestors, identity]);
        else if (!(entity instanceof session.h5wasm.Datatype))
          addBroken(session, place, key, path, 'which is not there.');
      }
      joinFrames(contents, name, keys);
    }
    await addGroup({ member: session.master, path: '/' }, '', []);
  });
}

function addBroken(session: Session, group: Place, key: string, name: string, why: string) {
  const file = session.open(group.member);
  const path = `${group.path.replace(/\/$/, '')}/${key}`;
  const external = attempt(() => file.get_external_link(path));
  const soft = attempt(() => file.get_link(path));
  let reason = soft ? `is a link to ${quote(soft)}, ${why}` : DAMAGED;
  if (external?.filename)
    reason = `is an external link to ${quote(external.obj_path)} in ${quoteEnd(external.filename)}, ${why}`;
  markUnreachable(session.contents, name, reason);
}

function addAttributeText({ text }: Contents, entity: Group | H5Dataset, name: string) {
  for (const [key, value] of Object.entries(attributesOf(entity)))
    text[`${name}@${key}`] = String(value);
}

async function addDataset(session: Session, place: Place, name: string) {
  const needs = await needsOf(session, place);
  // Text is read at once, and numbers when they are asked for.
  const isText = () => withEntity(session, place, needs, (it) => it.metadata.type === H5T.string);
  if (needs.filters.length > 0 && attempt(isText)) await installFilters(session, needs.filters);
  // Collected apart, so that nothing is kept of a dataset that turns out to be damaged.
  const apart = { ...session, contents: emptyContents('HDF5') };
  const found = attempt(() => contentsOf(apart, place, name, needs));
  if (!found) return markUnreachable(session.contents, name, DAMAGED);
  session.contents.datasets.push(...found.datasets);
  session.contents.warnings.push(...found.warnings);
  Object.assign(session.contents.text, found.text);
}

function contentsOf(session: Session, place: Place, name: string, needs: Needs): Contents {
  const { contents } = session;
  withEntity(session, place, needs, (entity) => {
    const { type, shape, size } = entity.metadata;
    if (type !== H5T.string) {
      const dataset = numericDataset(session, entity, { ...place, name }, needs);
      if (dataset) contents.datasets.push(dataset);
    } else if (shape) {
      const small = countOf(shape) <= MAX_ENTRIES && countOf(shape) * size <= MAX_TEXT_BYTES;
      const lines = small && !needs.obstacle ? attempt(() => [entity.value].flat()) : undefined;
      if (lines) contents.text[name] = lines.join('\n');
      else
        passOver(
          contents,
          name,
          needs.obstacle ?? 'is text that is too long or damaged, and was passed over.',
        );
      addAttributeText(contents, entity, name);
    }
  });
  return contents;
}
