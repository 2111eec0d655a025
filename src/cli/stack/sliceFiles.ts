/**
 * A slice's image, and a record of what made it in a hidden folder beside it. A slice is done when
 * both are there and the record is of the same job, so a rerun with other settings replaces it.
 */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { DEFAULT_MODEL } from '../../core/models/model.ts';
import { splitSettings, type ReconstructSettings } from '../../reconstruction/settings.ts';
import { draftPrefix, makeFolder, writeAtomically, type OutputFlags } from '../output.ts';
import type { SliceReport } from '../reconstructSlice.ts';
import type { ScanInput } from '../scanInput.ts';

export interface StackJob {
  input: ScanInput;
  settings: ReconstructSettings;
  output: OutputFlags;
}

/** `out/slice.tif` gives `out/slice_0012.tif`, `%03d` marks the number's place, and a folder gets NPY files. */
export function slicePath(out: string, slice: number): string {
  const numbered = (digits: number) => String(slice).padStart(digits, '0');
  const marked = out.replace(/%(\d{0,2})d/, (_, digits) => numbered(Number(digits)));
  if (marked !== out) return marked;
  const extension = /[/\\]$/.test(out) ? '' : extname(out);
  return extension
    ? `${out.slice(0, -extension.length)}_${numbered(4)}${extension}`
    : join(out, `slice_${numbered(4)}.npy`);
}

/** The same for every range of one job, and different once a file or a setting is. */
export async function fingerprintOf({ input, settings, output }: StackJob): Promise<string> {
  const files = await Promise.all(
    input.paths.map(async (path) => {
      const { size, mtimeMs } = await stat(path);
      return [basename(path), size, Math.floor(mtimeMs / 1000)];
    }),
  );
  const job = [files, input.options, recordedSettings(settings), output.pngBits, output.window];
  return createHash('sha256').update(JSON.stringify(job)).digest('hex');
}

/** Settings that the first release did not have, at the values that do what it did. */
const LATER_SETTINGS: Record<string, unknown> = { ...DEFAULT_MODEL, tgvRatio: 'auto', blend: 1 };

/** A later setting counts only once it is changed, so that an upgrade recomputes no slice. */
function recordedSettings(settings: ReconstructSettings) {
  const { model, weights, side } = splitSettings(settings);
  const changed = (group: object) =>
    Object.fromEntries(
      Object.entries(group).filter(([name, value]) => value !== LATER_SETTINGS[name]),
    );
  return { ...changed(model), weights: changed(weights), side: changed(side) };
}

const recordPath = (image: string) =>
  join(dirname(image), '.adjoint-studio', `${basename(image)}.json`);

export async function finishedSlice(
  image: string,
  fingerprint: string,
): Promise<SliceReport | undefined> {
  const record = await readFile(recordPath(image), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  if (record?.fingerprint !== fingerprint || !existsSync(image)) return undefined;
  // The first release's reports name no model.
  return { ...DEFAULT_MODEL, ...record.report };
}

/** Drops the old record, and any draft of this slice that a killed run left. */
export async function beginSlice(image: string): Promise<void> {
  await makeFolder(dirname(recordPath(image)));
  await rm(recordPath(image), { force: true });
  for (const name of await readdir(dirname(image))) {
    if (name.startsWith(draftPrefix(image))) await rm(join(dirname(image), name), { force: true });
  }
}

export function recordSlice(
  image: string,
  fingerprint: string,
  report: SliceReport,
): Promise<void> {
  return writeAtomically(recordPath(image), JSON.stringify({ fingerprint, report }));
}
