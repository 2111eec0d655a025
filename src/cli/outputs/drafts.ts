/** A file is written as a hidden draft and then renamed, so it appears whole or not at all. */
import { randomUUID } from 'node:crypto';
import { existsSync, readlinkSync } from 'node:fs';
import {
  access,
  constants,
  mkdir,
  open,
  readdir,
  rename,
  rm,
  stat,
  statfs,
  type FileHandle,
} from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import { formatBytes } from '../../core/formatNumber.ts';
import { digestOf, stampOf, statusOf } from './stamps.ts';

/** The disk takes no output, so there is no use in computing more. */
export class WriteError extends InputError {}

/** `.NAME.part-MACHINE-PID-RANDOM`. The first release's have only one random word after the dash. */
const DRAFT = /^\.(?<name>.+)\.part-(?<machine>[\da-f]{8})(-(?<pid>\d+)-[\da-f]{8})?$/s;
/** Far longer than any write takes, and than the clocks of a cluster differ. */
const ABANDONED_MS = 3_600_000;
const PID_NAMESPACE = '/proc/self/ns/pid';

export type Append = (piece: Uint8Array | string) => Promise<void>;
/** A file too large to hold is a function, which waits for each piece to be taken. */
export type Contents = Uint8Array | string | ((append: Append) => Promise<void>);

export const pour = (contents: Contents, append: Append) =>
  typeof contents === 'function' ? contents(append) : append(contents);

/**
 * `beforeRename` runs once the contents are on the disk. Gives the stamp of the new file, unless
 * another run has replaced it already.
 */
export async function writeAtomically(
  path: string,
  contents: Contents,
  beforeRename?: () => Promise<unknown>,
): Promise<string | undefined> {
  const writer = `${thisMachine()}-${process.pid}-${randomUUID().slice(0, 8)}`;
  const draft = join(dirname(path), `.${basename(path)}.part-${writer}`);
  const refuse = (error: unknown): never => {
    throw new WriteError(`${JSON.stringify(path)} cannot be written: ${causeOf(error)}.`);
  };
  // Made with the first piece, which may be hours away.
  let opening: Promise<FileHandle> | undefined;
  const file = () => (opening ??= open(draft, 'wx').catch(refuse));
  try {
    await pour(contents, async (piece) => (await file()).writeFile(piece).catch(refuse));
    const written = await file();
    await written.sync().catch(refuse);
    const { ino } = await written.stat({ bigint: true }).catch(refuse);
    await written.close().catch(refuse);
    await beforeRename?.();
    await rename(draft, path).catch(refuse);
    const status = await statusOf(path);
    return status?.ino === ino ? stampOf(status) : undefined;
  } catch (error) {
    await opening?.then((left) => left.close()).catch(() => {});
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  }
}

/** For a file that takes long to compute. A disk that tells no size is trusted. */
export async function checkSpace(path: string, bytes: number): Promise<void> {
  const disk = await statfs(dirname(path)).catch(() => undefined);
  const free = disk?.blocks ? disk.bavail * disk.bsize : Infinity;
  if (bytes <= free) return;
  throw new WriteError(
    `${JSON.stringify(path)} cannot be written: it takes ${formatBytes(bytes)}, and the disk has ${formatBytes(free)} free.`,
  );
}

export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw new WriteError(
      `The folder ${JSON.stringify(path)} cannot be written to: ${causeOf(error)}.`,
    );
  }
}

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on the disk is used up',
  EFBIG: 'it is larger than a file may be here',
  EROFS: 'the disk is read-only',
  EACCES: 'you have no permission',
  EPERM: 'you have no permission',
  EEXIST: 'a file is in the way',
  ENOTDIR: 'a file is in the way',
  ENAMETOOLONG: 'the name is too long',
};

const causeOf = (error: unknown) =>
  CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);

/** Removes the drafts of these files that killed runs left, and none that is being written. */
export async function clearDrafts(paths: readonly string[]): Promise<void> {
  const wanted = new Set(paths.map((path) => join(path)));
  for (const folder of new Set(paths.map(dirname))) {
    for (const entry of await readdir(folder).catch(() => [])) {
      const { name, machine, pid } = DRAFT.exec(entry)?.groups ?? {};
      if (!name || !wanted.has(join(folder, name))) continue;
      const draft = join(folder, entry);
      const { mtimeMs } = await stat(draft).catch(() => ({ mtimeMs: Infinity }));
      const hasEnded = machine === thisMachine() && !isRunning(Number(pid));
      if (hasEnded || Date.now() - mtimeMs > ABANDONED_MS) await rm(draft).catch(() => {});
    }
  }
}

/** Names the place where our process number holds. Containers can share a host's name. */
function thisMachine(): string {
  const namespace = existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : '';
  return digestOf(hostname() + namespace).slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
