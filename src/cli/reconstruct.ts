import { dirname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../core/errors.ts';
import { formatNumber } from '../core/formatNumber.ts';
import { isVolume } from '../core/volume/geometry.ts';
import { METHODS } from '../reconstruction/methods/table.ts';
import { READ_MEMORY_BYTES } from '../scan/expect.ts';
import { impliedFlags } from './dataTerm.ts';
import { interval, nonNegative, wholeNumber } from './flags.ts';
import type { FileJob, Job } from './job.ts';
import { oneSlice } from './oneSlice.ts';
import { formatOf, withOutputOptions, type OutputFlags } from './output.ts';
import { claimOutputs, liesWithin, pathsOf } from './outputs/claim.ts';
import { writeAtomically } from './outputs/drafts.ts';
import { writeRecorded } from './outputs/records.ts';
import { firstGiven, withPairOptions, type PairFlags } from './pair/pairFlags.ts';
import { checkPairRun } from './pair/reconstructPair.ts';
import { EXIT, print, runSummary, warn } from './report.ts';
import { withScanOptions, type ScanFlags } from './scanFlags.ts';
import { openInput, resolveScanInput } from './scanInput.ts';
import { effortOption, searchProgress } from './searchFlags.ts';
import { settingsOf, withSolveOptions, type SolveFlags } from './solveFlags.ts';
import { reconstructStack } from './stack/stack.ts';
import { VOLUME_READ_BYTES } from './volume/openVolume.ts';
import { volumeFormatOf } from './volume/volumeFile.ts';
import { wholeVolume } from './volume/wholeVolume.ts';

type Flags = ScanFlags &
  SolveFlags &
  PairFlags &
  OutputFlags & {
    volume?: boolean;
    slices?: [number, number];
    sharedWeights?: boolean;
    truth?: string;
    readMemory?: number;
    assess?: boolean;
    effort?: number;
  };

const MIB = 2 ** 20;

export function addReconstructCommand(program: Command): void {
  const command = program
    .command('reconstruct')
    .description('reconstruct a slice, a range of slices or a volume');
  withSolveOptions(withScanOptions(command))
    .addOption(
      new Option(
        '--assess',
        'also measure whether the run settles, and how far off the mismatch leaves it',
      ).conflicts('slices'),
    )
    .addOption(effortOption())
    .option('--truth <file>', 'the object itself; the report then has the relative error');
  withOutputOptions(withPairOptions(command))
    .addOption(
      new Option(
        '--volume',
        'the whole volume, or the slab of --slices, as one problem and one file; implied by a volume’s --geometry',
      ).conflicts('slice'),
    )
    .addOption(
      new Option(
        '--slices <a:b>',
        'slices A up to but not including B, one numbered file each; resumes',
      )
        .argParser(interval(wholeNumber(0)))
        .conflicts('slice'),
    )
    .addOption(
      new Option(
        '--shared-weights',
        'with --slices, all flat slices get the automatic weights and the PNG window of the strongest',
      ),
    )
    .option(
      '--read-memory <MiB>',
      `the memory for data that is read ahead; unless given, ${READ_MEMORY_BYTES / MIB} for flat --slices and ${VOLUME_READ_BYTES / MIB} for a volume`,
      nonNegative,
    )
    .action((paths: string[], given: Flags) => run(paths, { ...given, ...impliedFlags(given) }));
}

async function run(paths: string[], flags: Flags): Promise<void> {
  checkPairRun(flags);
  const { out, pngBits, window, json, threads, slices, readMemory, sharedWeights } = flags;
  const { settings, warnings } = settingsOf(flags);
  if (flags.effort && !flags.assess) throw new InputError('--effort needs --assess.');
  if (sharedWeights && !slices) throw new InputError('--shared-weights needs --slices.');
  if (flags.assess && METHODS[settings.method ?? 'tv'].direct) {
    warnings.push(`--assess has no effect with ${settings.method}, which uses no backprojector.`);
  }
  const input = await resolveScanInput(paths, flags);
  const { geometry, slice } = input.options;
  const ofVolume = geometry && isVolume(geometry);
  const volume = flags.volume || (ofVolume && slice === undefined && !slices);
  if (flags.pair !== undefined && Boolean(volume) !== ofVolume) {
    throw new InputError(
      `--pair cannot be used with ${volume ? '--volume' : '--slice'} here: the command solves what --geometry describes, which is ${ofVolume ? 'a whole volume' : 'one slice'}.`,
    );
  }
  if (readMemory !== undefined && !slices && !volume)
    throw new InputError('Without --volume, --read-memory needs --slices.');
  if (flags.truth !== undefined && slices && !volume)
    throw new InputError('Beside --slices, --truth needs --volume.');
  const forPng = volume && firstGiven(flags, ['window', 'pngBits']);
  if (forPng) warnings.push(`${forPng} has no effect on a volume, which holds float32.`);
  warn(warnings);

  const readBytes = readMemory === undefined ? undefined : readMemory * MIB;
  const job: Job = { input, settings, output: { out, pngBits, window }, threads, readBytes };
  const named = [...input.paths, ...[flags.geometry, flags.truth].flatMap((path) => path ?? [])];
  const { report, text } = await (slices && !volume
    ? reconstructStack({ ...job, sharedWeights }, named, slices)
    : oneFile(job, { ...flags, volume }, paths, named));
  print(json, { ...report, warnings: [...warnings, ...report.warnings] }, text);
  if (report.status === 'diverged') process.exitCode = EXIT.diverged;
}

/** `paths` are the command's arguments, and `named` all files that the command line names. */
async function oneFile(given: Job, flags: Flags, paths: string[], named: string[]) {
  const { input, output } = given;
  // A result among the inputs needs a record, or a later command would read it.
  const recorded = await liesWithin(output.out, [...paths, ...input.paths.map(dirname)]);
  const said = new Set<string>();
  function onWarning(text: string): void {
    if (!said.has(text)) warn([text]);
    said.add(text);
  }
  const job: FileJob = {
    ...given,
    write: recorded ? writeRecorded : writeAtomically,
    listeners: {
      onWarning,
      assess: flags.assess && { effort: flags.effort, onProgress: searchProgress() },
    },
    pair: flags.pair === undefined ? undefined : flags,
    truth: flags.truth,
  };
  const opened = await openInput(input);
  async function solve() {
    const { linked, ofVolume } = await opened.reader.outline(input.options);
    // The geometry file may be one of the inputs.
    const volume = flags.volume || (ofVolume && input.options.slice === undefined);
    (volume ? volumeFormatOf : formatOf)(output);
    await claimOutputs([output.out], () => [...named, ...pathsOf(linked)]);
    return volume ? wholeVolume(job, opened.reader, flags.slices) : oneSlice(job, opened);
  }
  const report = await solve().finally(() => opened.reader.close());
  // What was repaired in a volume's rows is known only now.
  report.warnings.forEach(onWarning);

  const { method, centre, lambda, error, width, height } = report;
  const figures = [
    `${method} ${runSummary(report)}`,
    ...(error === undefined ? [] : [`error ${formatNumber(error)}`]),
    `centre ${centre}`,
    ...(METHODS[method].variational && lambda !== undefined ? [`λ ${formatNumber(lambda)}`] : []),
  ];
  const size =
    'shape' in report ? `${report.shape.join(' × ')} voxels` : `${width} × ${height} pixels`;
  const written = report.out ? `Wrote ${size} to ${report.out}.` : 'Nothing was written.';
  return {
    report,
    text: [`${figures.join(', ')}.`, ...(report.verdict ?? []), written].join('\n'),
  };
}
