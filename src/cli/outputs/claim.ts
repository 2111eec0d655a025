/** The check that every command makes of its outputs before it works, so that it loses nothing. */
import { mkdir, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { clearDrafts, makeFolder } from './drafts.ts';
import { recordPath } from './records.ts';
import { statusOf } from './stamps.ts';

/** All files that the command reads. Asked for only if an output exists, as it may open a scan. */
type InputPaths = () => readonly string[] | Promise<readonly string[]>;

/** Refuses outputs that are inputs under any name, or that cannot be written. Makes their folders. */
export async function claimOutputs(outputs: readonly string[], inputs: InputPaths): Promise<void> {
  const folders = new Set(outputs.map(dirname));
  // First, as `new/../scan.npy` leads to the scan only once `new` is there.
  for (const folder of folders) await mkdir(folder, { recursive: true }).catch(() => {});
  await refuseInputs(outputs, inputs);
  for (const folder of folders) await makeFolder(folder);
  await clearDrafts([...outputs, ...outputs.map(recordPath)]);
}

async function refuseInputs(outputs: readonly string[], inputs: InputPaths): Promise<void> {
  const existing = new Map<string, string>();
  for (const output of outputs) {
    if ((await statusOf(output))?.isDirectory())
      throw new InputError(`The output ${JSON.stringify(output)} is a folder.`);
    for (const identity of await identitiesOf(output)) existing.set(identity, output);
  }
  if (existing.size === 0) return;
  for (const input of await inputs()) {
    const output = (await identitiesOf(input)).map((one) => existing.get(one)).find(Boolean);
    if (output === undefined) continue;
    const alias = resolve(input) === resolve(output) ? '' : `, ${JSON.stringify(input)}`;
    throw new InputError(
      `The output ${JSON.stringify(output)} is one of the input files${alias}. Nothing was written. Choose another --out.`,
    );
  }
}

/** The inode sees through links and letter case. Some network disks have none, and give 0. */
async function identitiesOf(path: string): Promise<string[]> {
  const status = await statusOf(path);
  if (!status) return [];
  const real = await realpath(path).catch(() => resolve(path));
  return status.ino ? [real, `${status.dev}:${status.ino}`] : [real];
}

export const pathsOf = (files: readonly { path?: string }[] = []) =>
  files.flatMap(({ path }) => path ?? []);

/** Whether the output lies in or below one of the folders, by whatever links they are reached. */
export async function liesWithin(output: string, folders: readonly string[]): Promise<boolean> {
  const inputs = new Set((await Promise.all([...new Set(folders)].map(identitiesOf))).flat());
  const isWithin = async (folder: string): Promise<boolean> =>
    (await identitiesOf(folder)).some((identity) => inputs.has(identity)) ||
    (dirname(folder) !== folder && isWithin(dirname(folder)));
  const folder = resolve(dirname(output));
  return (await isWithin(folder)) || isWithin(await realpath(folder).catch(() => folder));
}
