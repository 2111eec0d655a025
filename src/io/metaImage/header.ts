/** The lines `Key = value` that describe a MetaImage. */
import { quote } from '../../core/errors.ts';
import { ascii } from '../bytes.ts';
import type { ByteSource } from '../dataFile.ts';
import { damaged, Refusal } from '../refusal.ts';
import { MAX_TEXT_BYTES } from '../sizes.ts';
import { readStart, readWhole } from '../source.ts';
import { decodeText } from '../text.ts';

/** The last line of a header that the values follow in the same file. */
const LOCAL = /^[ \t]*ElementDataFile[ \t]*[=:][ \t]*LOCAL[ \t]*\r?\n/im;
const MAX_LOCAL_HEADER = 2 ** 18;

export type Header = Awaited<ReturnType<typeof readHeader>>;

export async function readHeader(source: ByteSource) {
  const start = await readStart(source, MAX_LOCAL_HEADER);
  const local = LOCAL.exec(ascii(start));
  const end = local ? local.index + local[0].length : undefined;
  const text = decodeText(local ? start.subarray(0, end) : await readWhole(source, MAX_TEXT_BYTES));

  const fields = new Map<string, string>();
  /** What follows ElementDataFile and is no field: the names of a list of files. */
  const listed: string[] = [];
  for (const line of text.split(/[\r\n]+/).map((padded) => padded.replace('\x1a', '').trim())) {
    const [, key, value] = /^(\w+)\s*[=:](.*)/.exec(line) ?? [];
    if (/^LIST\b/.test(fields.get('elementdatafile') ?? '')) listed.push(line);
    else if (key) fields.set(key.toLowerCase(), value.trim());
  }

  const field = (key: string) => fields.get(key.toLowerCase());
  const invalid = (key: string, wanted: string) =>
    new Refusal(`gives ${key} as ${quote(field(key))}, where ${wanted} is needed.`);
  return {
    /** Where the values begin, if they are in this file. */
    end,
    listed: listed.filter(Boolean),
    field,
    invalid,
    required(key: string): string {
      const value = field(key);
      if (!value) throw damaged(`its MetaImage header has no ${key}`);
      return value;
    },
    numbers(key: string): number[] | undefined {
      const values = field(key)?.split(/\s+/).map(Number);
      if (values?.some(Number.isNaN)) throw invalid(key, 'a list of plain numbers');
      return values;
    },
    integer(key: string, least: number): number | undefined {
      if (!field(key)) return undefined;
      const value = Number(field(key));
      if (Number.isSafeInteger(value) && value >= least) return value;
      throw invalid(key, `a whole number from ${least} up`);
    },
    flag(key: string): boolean | undefined {
      const value = field(key);
      if (value === undefined) return undefined;
      if (!/^(t(rue)?|f(alse)?|[01])$/i.test(value)) throw invalid(key, 'True or False');
      return /^[t1]/i.test(value);
    },
  };
}
