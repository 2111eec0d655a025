/** Loads h5wasm and gives it the file, in the way that each platform can read in pieces. */
import type * as H5wasm from 'h5wasm';
import type { ByteSource } from '../dataFile.ts';
import { emptyContents, type Contents } from '../dataset.ts';
import { readWhole } from '../source.ts';
import { attempt, checked, watchFaults } from './faults.ts';

export interface Session {
  readonly library: typeof H5wasm;
  readonly module: Awaited<typeof H5wasm.ready>;
  readonly file: H5wasm.File;
  readonly contents: Contents;
}

const typeOf = (entity: unknown) => (entity as { type?: string } | null)?.type;
export const isGroup = (entity: unknown): entity is H5wasm.Group => typeOf(entity) === 'Group';
export const isDataset = (entity: unknown): entity is H5wasm.Dataset =>
  typeOf(entity) === 'Dataset';

/** In a variable, so that the page's bundler does not follow it into Node's modules. */
const NODE_BUILD = 'h5wasm/node';
let mounts = 0;

/** Opens the file and lets `list` fill the contents. The file stays open until they are closed. */
export async function readWithH5wasm(
  source: ByteSource,
  format: string,
  list: (session: Session) => void,
): Promise<Contents> {
  const library: typeof H5wasm = await (source.path
    ? import(/* @vite-ignore */ NODE_BUILD)
    : import('h5wasm'));
  const module = await library.ready;
  watchFaults(module.FS);

  const { path, unmount } = await mount(module, source);
  const contents = emptyContents(format);
  let file: H5wasm.File | undefined;
  let open = true;
  contents.close = () => {
    if (!open) return;
    open = false;
    attempt(() => file?.close());
    unmount();
  };
  try {
    const session = { library, module, contents, file: checked(() => new library.File(path, 'r')) };
    file = session.file;
    checked(() => list(session));
    return contents;
  } catch (error) {
    contents.close();
    throw error;
  }
}

async function mount({ FS }: Session['module'], source: ByteSource) {
  if (source.path) return { path: source.path, unmount() {} };
  const folder = `/file${mounts++}`;
  if (source.blob && 'FileReaderSync' in globalThis) {
    FS.mkdir(folder);
    FS.mount(FS.filesystems.WORKERFS, { blobs: [{ name: 'data', data: source.blob }] }, folder);
    return { path: `${folder}/data`, unmount: () => FS.unmount(folder) };
  }
  FS.writeFile(folder, await readWhole(source));
  return { path: folder, unmount: () => FS.unlink(folder) };
}
