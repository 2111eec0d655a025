/** Writing results. */
import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError, quote } from '../core/errors.ts';
import type { Picture, DisplayWindow } from '../core/picture.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { encodePicture } from '../export/encode.ts';
import { IMAGE_FORMAT_NAMES, IMAGE_FORMATS, type ImageFormat } from '../export/imageFormats.ts';
import { VOLUME_FORMATS } from '../export/volumeFormats.ts';
import { anyNumber, choice, interval } from './flags.ts';
import { writeAtomically } from './outputs/drafts.ts';

export interface OutputFlags {
  out: string;
  pngBits?: '8' | '16';
  window?: DisplayWindow;
  json?: boolean;
  /** Puts the file on the disk; `writeAtomically` unless given. */
  write?: (path: string, contents: Uint8Array) => Promise<unknown>;
}

/** As "a, b or c". Intl.ListFormat would load its data at the start of every command. */
const usualExtensions = (formats: Record<string, { extensions: readonly string[] }>) =>
  [...new Set(Object.values(formats).map(({ extensions }) => extensions[0]))]
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' or ');

const EXTENSIONS = usualExtensions(IMAGE_FORMATS);
export const VOLUME_EXTENSIONS = usualExtensions(VOLUME_FORMATS);

export function withOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .requiredOption(
      '--out <file>',
      `a ${EXTENSIONS}, or for a volume a ${VOLUME_EXTENSIONS}; all but PNG hold float32`,
    )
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

export async function writePicture(picture: Picture, flags: OutputFlags, experiment?: Experiment) {
  const { out, window, write = writeAtomically } = flags;
  await write(out, encodePicture(picture, formatOf(flags), { window, experiment }));
}
