/** Text of `[section]` and `key = value` lines, in which scanners write their notes. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { parseNumeral } from '../../io/csv/numerals.ts';
import { decodeText } from '../../io/text.ts';
import { MAX_TEXT_BYTES } from '../../io/sizes.ts';
import { readStart } from '../../io/source.ts';
import { finding, type Finding } from '../findings.ts';
import { doubt, type ScanWarning } from '../warnings.ts';
import { mustBeGiven, type Need } from './needs.ts';

export interface Section {
  /** As written between the brackets; empty for the lines before the first section. */
  name: string;
  entries: Map<string, string>;
}

/** Versions of one program differ in case and spacing, and write µm or um. */
const plain = (key: string) => key.toLowerCase().replaceAll(/\s/g, '').replaceAll(/[µμ]/g, 'u');

/** Without quotes, or a comment after a number. A name may hold a # or a semicolon. */
const unquoted = (value: string) =>
  value
    .replace(/^([-+\d][-+\d.,e ]*?)\s+[;#].*/i, '$1')
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();

export async function readLines(source: ByteSource): Promise<string[]> {
  const text = decodeText(await readStart(source, MAX_TEXT_BYTES));
  return text.split(/\r\n?|\n/).map((line) => line.trim());
}

/** Scanners write with the decimal mark of their computer, and never group thousands. */
export function parseNumber(text: string): number | undefined {
  const value = parseNumeral(text, text.includes(',') ? ',' : '.') ?? parseNumeral(text, '.');
  return Number.isFinite(value) ? value : undefined;
}

export async function readIni(source: ByteSource): Promise<Ini> {
  const sections: Section[] = [{ name: '', entries: new Map() }];
  for (const line of await readLines(source)) {
    const equals = line.indexOf('=');
    if (line.startsWith('[') && line.endsWith(']')) {
      sections.push({ name: line.slice(1, -1).trim(), entries: new Map() });
    } else if (equals > 0) {
      const value = unquoted(line.slice(equals + 1).trim());
      sections.at(-1)?.entries.set(plain(line.slice(0, equals)), value);
    }
  }
  return new Ini(source, sections, []);
}

/** Looks up keys, and keeps a warning that names each one that is needed and cannot be used. */
export class Ini {
  readonly source: ByteSource;
  readonly sections: Section[];
  readonly warnings: ScanWarning[];

  constructor(source: ByteSource, sections: Section[], warnings: ScanWarning[]) {
    this.source = source;
    this.sections = sections;
    this.warnings = warnings;
  }

  /** The file's name, as a sentence quotes it. */
  get name(): string {
    return quote(this.source.name);
  }

  /** The same file without its other sections, for keys that several sections use. */
  within(...names: string[]): Ini {
    const wanted = names.map(plain);
    return this.only(this.sections.filter(({ name }) => wanted.includes(plain(name))));
  }

  only(sections: Section[]): Ini {
    return new Ini(this.source, sections, this.warnings);
  }

  /** An empty value counts as none. */
  text(key: string): string | undefined {
    return this.sections.map(({ entries }) => entries.get(plain(key))).find(Boolean);
  }

  /** With `need`, the option that could stand in for it, the key must be there. */
  number(key: string, need?: Need, valid = (_value: number) => true): number | undefined {
    const text = this.text(key);
    const value = text === undefined ? undefined : parseNumber(text);
    if (value !== undefined && valid(value)) return value;
    const wrong = text === undefined ? `has no ${key}` : `has the impossible ${key} ${quote(text)}`;
    if (need) this.warnings.push(mustBeGiven(`${this.name} ${wrong}`, need));
    else if (text) this.warnings.push(doubt(`${this.name} ${wrong}, which is not used.`));
    return undefined;
  }

  /** A size, a count or a level: above 0, and within what a geometry accepts. */
  positive(key: string, need?: Need): number | undefined {
    return this.number(key, need, (value) => value > 1e-9 && value < 1e9);
  }

  /** A positive value times `factor`, with where it came from. */
  finding(key: string, need?: Need, factor = 1): Finding<number> | undefined {
    const value = this.positive(key, need);
    return value === undefined ? undefined : this.found(value * factor, key);
  }

  found<T>(value: T, keys: string): Finding<T> {
    return finding(value, 'file', `It comes from ${keys} in ${this.name}.`);
  }
}
