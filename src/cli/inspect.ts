import type { Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { brief, type Finding, type Findings } from '../scan/findings.ts';
import type { ScanOptions } from '../scan/options.ts';
import type { ScanDescription, ScanReader } from '../scan/reader.ts';
import { flagOf } from './flags.ts';
import { print, warn } from './report.ts';
import { withFlags } from './scanWarnings.ts';
import { withScanOptions, type ScanFlags } from './scanFlags.ts';
import { openInput, resolveScanInput } from './scanInput.ts';
import { outlineVolume, volumeInWords, type VolumeOutline } from './volume/outline.ts';

const MAX_ROWS = 40;

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('what a file holds, and what is inferred from it');
  withScanOptions(command)
    .optionsGroup('Output:')
    .option('--json', 'print one JSON report')
    .action(async (paths: string[], flags: ScanFlags & { json?: boolean }) => {
      const input = await resolveScanInput(paths, flags);
      const { reader } = await openInput(input);
      const { description, volume } = await look(reader, input.options).finally(() =>
        reader.close(),
      );
      // A readable file that is no scan still has contents to show.
      if (description.datasets.length === 0) throw new InputError(description.problem);
      const warnings = withFlags(description);
      warn(warnings);
      print(
        flags.json,
        { ...description, volume, warnings, preview: undefined },
        describeInWords(description, volume),
      );
    });
}

async function look(
  reader: ScanReader,
  options: ScanOptions,
): Promise<{ description: ScanDescription; volume?: VolumeOutline }> {
  const description = await reader.describe(options);
  const { problem, findings, slices = 1 } = description;
  if (problem || slices === 1 || findings.beam?.value === 'fan') return { description };
  return outlineVolume(reader, options, description);
}

function describeInWords(description: ScanDescription, volume?: VolumeOutline): string {
  const { files, format, datasets, findings, missing, problem, slices, views, columns } =
    description;
  const found = Object.entries(findings).filter(([, finding]) => finding);
  return [
    ...section(
      'Files',
      files.map(({ name, size, role }) => [name, `${size} bytes`, role]),
    ),
    ...section(
      `Arrays (${format})`,
      datasets.map(({ name, shape, dtype }) => [name, shape.join(' × ') || 'scalar', dtype]),
    ),
    ...(views === undefined
      ? []
      : [`Scan: ${views} views × ${columns} columns, ${slices} slice(s)`]),
    ...section(
      'Settings',
      found.map(([name, { value, origin, reason }]) => [
        flagOf(name),
        valueOf(value),
        `${origin}: ${reason}`,
      ]),
    ),
    ...(volume ? volumeInWords(volume) : []),
    ...(missing.length > 0 ? [`Please give: ${missing.map(flagOf).join(', ')}`] : []),
    ...(problem ? [`It cannot be reconstructed as it stands. ${problem}`] : []),
  ].join('\n');
}

function valueOf(
  value: Findings['angles']['value'] | Finding<string | number | boolean>['value'],
): string {
  if (typeof value === 'object')
    return `${value.count}, ${brief(value.minDeg)}° to ${brief(value.maxDeg)}°`;
  return typeof value === 'number' ? brief(value) : String(value);
}

function section(title: string, rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, MAX_ROWS);
  const widths = shown[0].map((_, i) => Math.max(...shown.map((row) => row[i].length)));
  const lines = shown.map((row) =>
    `  ${row.map((cell, i) => cell.padEnd(widths[i])).join('  ')}`.trimEnd(),
  );
  return [
    title,
    ...lines,
    ...(rows.length > MAX_ROWS ? [`  and ${rows.length - MAX_ROWS} more`] : []),
  ];
}
