/** An HDF5 file while it is open, with the files that it links to. */
import type { File as H5File } from 'h5wasm';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, type Contents } from '../dataset.ts';
import { Refusal } from '../refusal.ts';
import { attempt, checked } from './faults.ts';
import { loadLibrary, type Library } from './library.ts';

/** A file that is mounted at `path`. */
export interface Member {
  readonly source: ByteSource;
  readonly path: string;
}

/** An object of a file, by a path that leads through no link to another file. */
export interface Place {
  readonly member: Member;
  readonly path: string;
}

export interface Session extends Library {
  readonly contents: Contents;
  readonly master: Member;
  /** Mounts a linked file, once. */
  join(source: ByteSource): Promise<Member>;
  /** For a linked file it may be closed by later calls, so keep nothing of it across an `await`. */
  open(member: Member): H5File;
}

/** A master may link to thousands of files, and each open one takes half a megabyte. */
const MAX_OPEN = 32;

/** Opens the file and lets `list` fill the contents. The file stays open until they are closed. */
export async function readWithH5wasm(
  source: ByteSource,
  format: string,
  list: (session: Session) => void | Promise<void>,
): Promise<Contents> {
  const library = await loadLibrary();
  const members = new Map<unknown, Member>();
  const handles = new Map<Member, H5File>();
  let closed = false;

  async function join(file: ByteSource) {
    const key = file.path ?? file.blob ?? file;
    const member = members.get(key) ?? { source: file, path: await library.disk.mount(file) };
    members.set(key, member);
    return member;
  }
  function close(member: Member) {
    attempt(() => handles.get(member)?.close());
    handles.delete(member);
  }
  function open(member: Member) {
    if (closed) throw new Refusal('has been closed. Open it again.');
    const handle = handles.get(member) ?? checked(() => new library.h5wasm.File(member.path, 'r'));
    handles.set(member, handle);
    const [, oldestLinked] = handles.keys();
    if (handles.size > MAX_OPEN) close(oldestLinked);
    return handle;
  }

  const master = await join(source);
  const contents = emptyContents(format);
  contents.close = () => {
    for (const member of members.values()) {
      close(member);
      library.disk.unmount(member.path);
    }
    members.clear();
    closed = true;
  };
  try {
    open(master);
    await list({ ...library, contents, master, join, open });
    contents.linked = [...members.values()].slice(1).map((member) => member.source);
    return contents;
  } catch (error) {
    contents.close();
    throw error;
  }
}
