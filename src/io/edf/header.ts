/** The text before each frame of an EDF file: `{ key = value ; … }`, padded with spaces. */
import { ascii } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { damaged } from '../refusal.ts';

const BLOCK = 512;
const MAX_HEADER_BYTES = 2 ** 20;

/** By key in lower case. */
export type Fields = Map<string, string>;

/** The header at `offset` and where its values start, or undefined if no header begins there. */
export async function readHeader(source: ByteSource, offset: number) {
  for (let wanted = 2 * BLOCK; ; wanted *= 4) {
    const text = ascii(await source.read(offset, Math.min(wanted, source.size - offset)));
    if (!/^\s*\{/.test(text)) return undefined;
    const end = /\}\r?\n/.exec(text);
    if (end) {
      const fields = parseFields(text.slice(text.indexOf('{') + 1, end.index));
      return { fields, start: offset + end.index + end[0].length };
    }
    if (text.length < wanted || wanted >= MAX_HEADER_BYTES)
      throw damaged('an EDF header has no end');
  }
}

function parseFields(text: string): Fields {
  const fields: Fields = new Map();
  for (const entry of text.replaceAll('\0', '').split(/[;\n]/)) {
    const sign = entry.indexOf('=');
    if (sign > 0)
      fields.set(entry.slice(0, sign).trim().toLowerCase(), entry.slice(sign + 1).trim());
  }
  return fields;
}
