/** What a user should know about a scan: how much it matters, and the options that would mend it. */
import type { ScanOptions } from './options.ts';

/** The slice is probably wrong; it may be; or something was done that the user did not ask for. */
const SEVERITIES = ['fault', 'doubt', 'note'] as const;

export interface Fix {
  /** An order of a few words, which heads a button or a list of flags: "Take a full turn". */
  label: string;
  options: ScanOptions;
}

export interface ScanWarning {
  severity: (typeof SEVERITIES)[number];
  /** Plain sentences that name no flag and no control, so that they fit wherever they are shown. */
  text: string;
  fix?: Fix;
  /** It tells of so many values in one slice, which a volume sums up. */
  repaired?: { what: 'bad' | 'zinger' | 'dark'; count: number };
  /** It ends once all of these are given, or a whole geometry is. */
  answeredBy?: (keyof ScanOptions)[];
}

const warningOf =
  (severity: ScanWarning['severity']) =>
  (text: string, fix?: Fix): ScanWarning => ({ severity, text, ...(fix && { fix }) });

export const [fault, doubt, note] = SEVERITIES.map(warningOf);

export interface Warned {
  /** The most important first. */
  warnings: string[];
  /** For those of the warnings that a change of options answers. */
  fixes: (Fix & { warning: string })[];
}

export function ranked(all: readonly ScanWarning[], options: ScanOptions): Warned {
  const open = all.filter(
    ({ answeredBy }) => !answeredBy?.every((name) => options.geometry ?? options[name]),
  );
  const rank = ({ severity }: ScanWarning) => SEVERITIES.indexOf(severity);
  const distinct = [...new Map(open.map((warning) => [warning.text, warning])).values()];
  const sorted = distinct.toSorted((a, b) => rank(a) - rank(b));
  return {
    warnings: sorted.map(({ text }) => text),
    fixes: sorted.flatMap(({ text, fix }) =>
      fix ? { ...structuredClone(fix), warning: text } : [],
    ),
  };
}
