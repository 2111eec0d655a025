/** Which files hold a MetaImage's values: its own, one other, a list, or a numbered run. */
import type { ByteSource } from '../dataFile.ts';
import { linkedFile } from '../linkedFile.ts';
import { damaged, Refusal } from '../refusal.ts';
import { countOf, entryCounter } from '../sizes.ts';
import type { Header } from './header.ts';

const LIST = /^LIST(?:\s+(\d+)[dD]?)?$/;
/** `slice%03d.raw 1 40 1`: a name as for printf, then the first number, the last and the step. */
const PATTERN = /^(.*)%(0?)(\d?)[diu](.*?)(?:\s+(\d+)(?:\s+(\d+)(?:\s+(-?\d+))?)?)?$/;

/** Each of the files holds the last `axes` axes of `shape`. */
export async function findDataFiles(source: ByteSource, header: Header, shape: number[]) {
  if (header.end !== undefined) return { files: [source], axes: shape.length };
  const entry = header.required('ElementDataFile');
  if (/^local$/i.test(entry)) throw damaged('no values follow its MetaImage header');
  const list = LIST.exec(entry);
  const pattern = PATTERN.exec(entry);
  const axes =
    list || pattern ? Math.min(Number(list?.[1]) || shape.length - 1, shape.length) : shape.length;
  const count = countOf(shape.slice(0, shape.length - axes));
  const names = list ? header.listed : pattern ? numberedNames(pattern, count) : [entry];
  if (names.length !== count) {
    throw new Refusal(`needs ${count} files of values for its DimSize, but names ${names.length}.`);
  }
  const files: ByteSource[] = [];
  for (const name of names) files.push(await linkedFile(source, name.replace(/^"(.*)"$/, '$1')));
  return { files, axes };
}

function numberedNames(pattern: RegExpExecArray, count: number): string[] {
  const [, before, zero, width, after, first = 1, last, step = 1] = pattern;
  const length = last ? Math.min(count, Math.floor((+last - +first) / +step) + 1) : count;
  const countName = entryCounter();
  const names: string[] = [];
  for (let i = 0; i < length; i++) {
    countName();
    names.push(before + String(+first + i * +step).padStart(+width, zero || ' ') + after);
  }
  return names;
}
