/** A scan's warnings as the command line shows them: each with the flags that answer it. */
import { brief } from '../scan/findings.ts';
import type { Warned } from '../scan/warnings.ts';
import { flagOf } from './flags.ts';

export function withFlags({ warnings, fixes }: Warned): string[] {
  return warnings.map((text) => {
    const fix = fixes.find(({ warning }) => warning === text);
    const flags = Object.entries(fix?.options ?? {}).flatMap(([name, value]) =>
      flagsFor(name, value),
    );
    return fix && flags.length > 0 ? `${text} ${fix.label}: ${flags.join(' ')}` : text;
  });
}

function flagsFor(name: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (typeof value === 'boolean') return [flagOf(value ? name : `no-${name}`)];
  return [value].flat().map((one) => `${flagOf(name)} ${wordFor(one)}`);
}

/** As it is typed in a shell. */
function wordFor(value: unknown): string {
  if (typeof value === 'number') return brief(value);
  if (typeof value === 'string')
    return /^[\w./@+-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`;
  const { start, end, inclusive, file, dataset } = value as Record<string, unknown>;
  if (start === undefined) return wordFor(file ?? dataset);
  return `${wordFor(start)}:${wordFor(end)}${inclusive ? ':inclusive' : ''}`;
}
