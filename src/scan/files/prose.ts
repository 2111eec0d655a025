import type { ByteSource } from '../../io/dataFile.ts';
import { readStart } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';
import { soundsLikeNotes } from './names.ts';

/** Far more than the header of a table. */
const SAMPLE_BYTES = 2 ** 16;

/**
 * Whether a text holds words and no line of numbers, like `flat_field_notes.txt`. A table that is
 * merely damaged is no prose, so that its fault is still reported.
 */
export async function isProse(source: ByteSource): Promise<boolean> {
  if (!soundsLikeNotes(source) && !/\.txt$/i.test(source.name)) return false;
  // A file that cannot be read is reported by whoever needs it.
  const text = await readStart(source, SAMPLE_BYTES).then(decodeText, () => '');
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const isNumbers = (line: string) => /\d/.test(line) && !/[^\s\d.,;eE+-]/.test(line);
  return count(/\p{L}/gu) > 5 * count(/\d/g) && !text.split(/[\r\n]/).some(isNumbers);
}
