/** Writing results. */
import { access, constants, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf, quote } from '../core/errors.ts';
import type { Picture, DisplayWindow } from '../core/picture.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { encodePicture } from '../export/encode.ts';
import { IMAGE_FORMAT_NAMES, IMAGE_FORMATS, type ImageFormat } from '../export/imageFormats.ts';
import { anyNumber, choice, interval } from './flags.ts';

export interface OutputFlags {
  out: string;
  pngBits?: '8' | '16';
  window?: DisplayWindow;
  json?: boolean;
}

/** As "a, b or c". Intl.ListFormat would load its data at the start of every command. */
const EXTENSIONS = [...new Set(Object.values(IMAGE_FORMATS).map(({ extensions }) => extensions[0]))]
  .join(', ')
  .replace(/, (?=[^,]*$)/, ' or ');

export function withOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .requiredOption('--out <file>', `a ${EXTENSIONS}; all but PNG hold float32`)
    .addOption(choice('--png-bits <n>', 'bits per pixel of a PNG; 8 unless given', ['8', '16']))
    .option(
      '--window <low:high>',
      'the values that a PNG shows as black and white',
      interval(anyNumber),
    )
    .option('--json', 'print one JSON report');
}

export function formatOf({ out, pngBits }: OutputFlags): ImageFormat {
  const extension = extname(out).toLowerCase();
  const format = IMAGE_FORMAT_NAMES.find((name) =>
    IMAGE_FORMATS[name].extensions.includes(extension),
  );
  if (!format) throw new InputError(`--out must end in ${EXTENSIONS}, but is ${quote(out)}.`);
  return format === 'png' && pngBits === '16' ? 'png16' : format;
}

/** Called before the work, so that a bad path costs no time and no input is overwritten. */
export async function checkOutput(flags: OutputFlags, inputs: readonly string[]): Promise<void> {
  formatOf(flags);
  await makeFolder(dirname(flags.out));
  const existing = await stat(flags.out).catch(() => undefined);
  if (!existing) return;
  if (existing.isDirectory()) throw new InputError(`--out ${quote(flags.out)} is a folder.`);
  for (const input of inputs) {
    const info = await stat(input).catch(() => undefined);
    if (info?.ino === existing.ino && info.dev === existing.dev) {
      throw new InputError(
        `--out ${quote(flags.out)} is one of the input files. Choose another name.`,
      );
    }
  }
}

export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw new InputError(`The folder ${quote(path)} cannot be written to (${messageOf(error)}).`);
  }
}

export function writePicture(picture: Picture, flags: OutputFlags, experiment?: Experiment) {
  const bytes = encodePicture(picture, formatOf(flags), { window: flags.window, experiment });
  return writeAtomically(flags.out, bytes);
}

/** What the temporary files for a path begin with. */
export const draftPrefix = (path: string) => `.${basename(path)}.part-`;

/** The file appears whole or not at all, even if the process is killed. */
export async function writeAtomically(path: string, contents: Uint8Array | string): Promise<void> {
  const draft = join(dirname(path), draftPrefix(path) + crypto.randomUUID().slice(0, 8));
  try {
    const file = await open(draft, 'w');
    await file
      .writeFile(contents)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new InputError(`${quote(path)} cannot be written (${messageOf(error)}).`);
  }
}
