import { dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { formatNumber } from '../core/formatNumber.ts';
import { METHODS } from '../reconstruction/methods/table.ts';
import { READ_MEMORY_BYTES } from '../scan/expect.ts';
import { impliedFlags } from './dataTerm.ts';
import { interval, nonNegative, wholeNumber } from './flags.ts';
import { threadsThatFit } from './memory/addressSpace.ts';
import { formatOf, withOutputOptions, type OutputFlags } from './output.ts';
import { claimOutputs, liesWithin, pathsOf } from './outputs/claim.ts';
import { writeRecorded } from './outputs/records.ts';
import { withPairOptions, type PairFlags } from './pair/pairFlags.ts';
import { checkPairRun } from './pair/reconstructPair.ts';
import { reconstructSlice } from './reconstructSlice.ts';
import { EXIT, print, progressPrinter, runSummary, warn } from './report.ts';
import { withScanOptions, type ScanFlags } from './scanFlags.ts';
import { openInput, resolveScanInput } from './scanInput.ts';
import { effortOption, searchProgress } from './searchFlags.ts';
import { settingsOf, withSolveOptions, type SolveFlags } from './solveFlags.ts';
import { reconstructStack } from './stack/stack.ts';

type Flags = ScanFlags &
  SolveFlags &
  PairFlags &
  OutputFlags & {
    slices?: [number, number];
    readMemory?: number;
    assess?: boolean;
    effort?: number;
  };

const MIB = 2 ** 20;

export function addReconstructCommand(program: Command): void {
  const command = program
    .command('reconstruct')
    .description('reconstruct a slice, or a range of slices');
  withSolveOptions(withScanOptions(command))
    .addOption(
      new Option(
        '--assess',
        'also measure whether the run settles, and how far off the mismatch leaves it',
      ).conflicts('slices'),
    )
    .addOption(effortOption());
  withOutputOptions(withPairOptions(command))
    .addOption(
      new Option(
        '--slices <a:b>',
        'slices A up to but not including B, one numbered file each; resumes',
      )
        .argParser(interval(wholeNumber(0)))
        .conflicts('slice'),
    )
    .option(
      '--read-memory <MiB>',
      `with --slices, the memory for slices that are read ahead; ${READ_MEMORY_BYTES / MIB} unless given`,
      nonNegative,
    )
    .action(async (paths: string[], given: Flags) => {
      const flags = { ...given, ...impliedFlags(given) };
      checkPairRun(flags);
      const { out, pngBits, window, json, threads, slices, readMemory } = flags;
      const output = { out, pngBits, window };
      const { settings, warnings } = settingsOf(flags);
      if (flags.effort && !flags.assess) throw new InputError('--effort needs --assess.');
      if (readMemory !== undefined && !slices)
        throw new InputError('--read-memory needs --slices.');
      if (flags.assess && METHODS[settings.method ?? 'tv'].direct) {
        warnings.push(
          `--assess has no effect with ${settings.method}, which uses no backprojector.`,
        );
      }
      warn(warnings);
      const input = await resolveScanInput(paths, flags);
      const read = [...input.paths, ...(flags.geometry === undefined ? [] : [flags.geometry])];
      const finish = (report: { status: string; warnings: string[] }, text: string) => {
        print(json, { ...report, warnings: [...warnings, ...report.warnings] }, text);
        if (report.status === 'diverged') process.exitCode = EXIT.diverged;
      };

      if (slices) {
        const readBytes = readMemory === undefined ? READ_MEMORY_BYTES : readMemory * MIB;
        const job = { input, settings, output };
        const report = await reconstructStack(job, read, slices, { threads, readBytes });
        const written = report.slices.filter((slice) => slice.out).length;
        return finish(
          report,
          `${written} of ${report.slices.length} slices are written; ${report.skipped} were already there.`,
        );
      }
      formatOf(output);
      // A result among the inputs needs a record, or a later command would read it.
      const recorded = await liesWithin(out, [...paths, ...input.paths.map(dirname)]);
      const opened = await openInput(input);
      async function solve() {
        const linked = async () => (await opened.reader.outline(input.options)).linked;
        await claimOutputs([out], async () => [...read, ...pathsOf(await linked())]);
        const { slice } = input.options;
        if (slice !== undefined) await opened.reader.expect([slice], input.options);
        // Before the threads are counted, as a reader can take much of the memory.
        const loaded = await opened.reader.load(input.options);
        const compute = {
          threads: threadsThatFit(threads),
          onProgress: progressPrinter(),
          onWarning: (text: string) => warn([text]),
          assess: flags.assess && { effort: flags.effort, onProgress: searchProgress() },
        };
        return reconstructSlice(
          loaded,
          { files: opened.files, options: input.options },
          settings,
          { ...output, write: recorded ? writeRecorded : undefined },
          compute,
          flags.pair === undefined ? undefined : flags,
        );
      }
      const report = await solve().finally(() => opened.reader.close());
      const lambda = METHODS[report.method].variational
        ? `, λ₁ ${formatNumber(report.lambda)}`
        : '';
      const written = report.out
        ? `Wrote ${report.width} × ${report.height} pixels to ${out}.`
        : 'Nothing was written.';
      finish(
        report,
        [
          `${report.method} ${runSummary(report)}, centre ${report.centre}${lambda}.`,
          ...(report.verdict ?? []),
          written,
        ].join('\n'),
      );
    });
}
