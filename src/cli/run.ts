import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import { spawnThread } from '../backends/wasm/nodeThreads.ts';
import { InputError, quote } from '../core/errors.ts';
import { qualityOf } from '../core/metrics/quality.ts';
import { imageCut, USUAL_CUT } from '../core/volume/cut.ts';
import { dataShapeOf, shapeOf } from '../core/volume/geometry.ts';
import { activeSides, parseExperiment, type Experiment } from '../experiment/experiment.ts';
import { experimentFromLink } from '../experiment/link.ts';
import { sideName } from '../experiment/names.ts';
import { curvesCsv, experimentInPng } from '../export/encode.ts';
import { encodeNpy } from '../io/npy.ts';
import { pathSource } from '../io/pathSource.ts';
import { readWhole } from '../io/source.ts';
import { runExperiment } from '../study/runExperiment.ts';
import { readJson } from './files.ts';
import { threadsOption } from './flags.ts';
import { threadsThatFit } from './memory/addressSpace.ts';
import { writePicture } from './output.ts';
import { claimOutputs } from './outputs/claim.ts';
import { writeAtomically } from './outputs/drafts.ts';
import { writeRecorded } from './outputs/records.ts';
import { findInputs, runInputs } from './runInputs.ts';
import { errorOf, EXIT, print, progressPrinter, runReport, runSummary, warn } from './report.ts';

interface Flags {
  out: string;
  data?: string;
  threads: number;
  json?: boolean;
}

const SIDES = ['left', 'right'];

const outputNames = ({ source, single }: Experiment) => [
  'sinogram.npy',
  ...(source.kind === 'measured' ? [] : ['phantom.npy']),
  ...activeSides({ single }).flatMap((i) => [`${SIDES[i]}.npy`, `${SIDES[i]}.png`]),
  'geometry.json',
  'curves.csv',
  'report.json',
];

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run an experiment saved from the studio')
    .argument('<experiment>', 'a saved JSON file, a PNG exported from the studio, or its link')
    .requiredOption('--out <folder>', 'where the images, curves and report go')
    .option(
      '--data <folder>',
      'where the files that it names are; beside it (for a link, here) unless given',
    )
    .addOption(threadsOption())
    .option('--json', 'print one JSON report')
    .action(run);
}

async function run(
  path: string,
  { out, data = isLink(path) ? '.' : dirname(path), threads, json }: Flags,
): Promise<void> {
  const experiment = await readExperiment(path);
  const files = await findInputs(experiment, data, out);
  await claimOutputs(
    outputNames(experiment).map((name) => join(out, name)),
    async () => [...(isLink(path) ? [] : [path]), ...(await runInputs(experiment, files, out))],
  );
  // Without a record, this run's sinogram could pass for a data file of the same name and size.
  const write = (file: string, contents: Uint8Array | string) =>
    files.length > 0
      ? writeRecorded(file, contents, {
          namesake: files.some(({ name }) => name === basename(file)),
        })
      : writeAtomically(file, contents);
  const compute = {
    files,
    threads: threadsThatFit(threads),
    spawn: spawnThread,
    onProgress: progressPrinter(),
  };
  const { prepared, runs } = await runExperiment(experiment, compute);

  const { geometry, sinogram, truth } = prepared.scan;
  const saveArray = (name: string, shape: number[], values: Float32Array) =>
    write(join(out, `${name}.npy`), encodeNpy(values, shape));
  await saveArray('sinogram', dataShapeOf(geometry), sinogram);
  if (truth) await saveArray('phantom', shapeOf(geometry), truth);
  for (const [i, { status, image }] of runs.entries()) {
    if (status === 'diverged') continue;
    await saveArray(SIDES[i], shapeOf(geometry), image);
    const png = { out: join(out, `${SIDES[i]}.png`), write };
    await writePicture(imageCut(geometry, image, USUAL_CUT), png, experiment);
  }
  const reports = runs.map((result, i) => ({
    side: SIDES[i],
    name: sideName(experiment.sides[i], experiment.model, experiment.source),
    ...runReport(result),
    ...errorOf(result, truth),
    ...qualityOf(result.image, prepared.scan),
  }));
  const warnings = [
    ...prepared.warnings,
    ...reports.flatMap((one) => one.warnings.map((text) => `${one.side}: ${text}`)),
  ];
  const report = { runs: reports, warnings };
  await write(join(out, 'geometry.json'), JSON.stringify(geometry));
  await write(
    join(out, 'curves.csv'),
    curvesCsv(runs.map(({ curve }, i) => ({ name: SIDES[i], curve }))),
  );
  await write(join(out, 'report.json'), JSON.stringify(report, null, 2));
  warn(warnings);
  const lines = reports.map((one) => `${one.side} (${one.name}) ${runSummary(one)}.`);
  print(json, report, [...lines, `Wrote the results to ${out}.`].join('\n'));
  if (runs.some(({ status }) => status === 'diverged')) process.exitCode = EXIT.diverged;
}

const isLink = (argument: string) => /^https?:\/\/|(^|#)v=/.test(argument) && !existsSync(argument);

/** A link holds the experiment itself, and is never fetched. */
async function readExperiment(path: string): Promise<Experiment> {
  if (isLink(path)) return experimentFromLink(path);
  const name = basename(path);
  if (extname(path).toLowerCase() !== '.png')
    return parseExperiment(await readJson(path), quote(name));
  const experiment = experimentInPng(await readWhole(await pathSource(path)), name);
  if (experiment) return experiment;
  throw new InputError(
    `${quote(name)} holds no experiment; only a PNG exported from the studio does.`,
  );
}
