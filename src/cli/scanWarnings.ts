/** A scan's warnings as the command line shows them: each with the flags that answer it. */
import type { ScanOptions } from '../scan/options.ts';
import type { Warned } from '../scan/warnings.ts';
import { flagOf } from './flags.ts';

export function withFlags({ warnings, fixes }: Warned): string[] {
  return warnings.map((text) => {
    const fix = fixes.find(({ warning }) => warning === text);
    return fix ? `${text} ${fix.label}: ${flagsFor(fix.options)}` : text;
  });
}

function flagsFor(options: ScanOptions): string {
  return Object.entries(options)
    .map(([name, value]) => `${flagOf(name)} ${JSON.stringify(value)}`)
    .join(' ');
}
