import { basename } from 'node:path';
import type { Command } from 'commander';
import { singleUseProjector } from '../backends/wasm/projector.ts';
import { checkFinite } from '../core/checkMeasurements.ts';
import { InputError, quote } from '../core/errors.ts';
import {
  applyAdjoint,
  applyForward,
  FORWARD_PROJECTORS,
  PROJECTOR_KINDS,
  type ProjectorKind,
} from '../core/operators/operator.ts';
import { imagePicture, sinogramPicture } from '../core/picture.ts';
import { openImageData } from '../io/open.ts';
import { pathSource } from '../io/pathSource.ts';
import { readGeometry } from './files.ts';
import { choice } from './flags.ts';
import { formatOf, withOutputOptions, writePicture, type OutputFlags } from './output.ts';
import { claimOutputs, pathsOf } from './outputs/claim.ts';
import { print, warn } from './report.ts';

interface Flags extends OutputFlags {
  geometry: string;
  projector: ProjectorKind;
  dataset?: string;
}

export function addProjectCommands(program: Command): void {
  for (const forward of [true, false]) {
    const kinds = forward ? FORWARD_PROJECTORS : PROJECTOR_KINDS;
    const command = program
      .command(forward ? 'project' : 'backproject')
      .description(
        forward
          ? 'project an image to a sinogram'
          : 'apply the transpose of a projector to a sinogram',
      )
      .argument(forward ? '<image>' : '<sinogram>')
      .requiredOption('--geometry <file>', 'a geometry as JSON')
      .addOption(choice('--projector <name>', 'the projector', kinds).default('strip'))
      .option('--dataset <name>', 'which array of the file');
    withOutputOptions(command).action((path: string, flags: Flags) => apply(forward, path, flags));
  }
}

async function apply(forward: boolean, path: string, flags: Flags): Promise<void> {
  const geometry = await readGeometry(flags.geometry);
  formatOf(flags);
  const { width, height, bins, anglesDeg } = geometry;
  const { values, warnings, linked } = forward
    ? await readArray(path, flags.dataset, [height, width], 'height × width')
    : await readArray(path, flags.dataset, [anglesDeg.length, bins], 'views × bins');
  await claimOutputs([flags.out], () => [path, flags.geometry, ...pathsOf(linked)]);
  const operator = singleUseProjector(geometry, flags.projector);
  const result = forward
    ? sinogramPicture(geometry, applyForward(operator, values))
    : imagePicture(geometry, applyAdjoint(operator, values));
  await writePicture(result, flags);
  warn(warnings);
  const shape = [result.height, result.width];
  const report = { out: flags.out, projector: flags.projector, shape, warnings };
  print(flags.json, report, `Wrote ${shape.join(' × ')} values to ${flags.out}.`);
}

async function readArray(path: string, dataset: string | undefined, shape: number[], axes: string) {
  const file = await openImageData(await pathSource(path));
  const name = quote(basename(path));
  try {
    const named = file.datasets.filter((array) => dataset === undefined || array.name === dataset);
    const fitting = named.filter((array) => array.shape.join() === shape.join());
    if (fitting.length !== 1) {
      const held = file.datasets
        .slice(0, 8)
        .map((array) => `${quote(array.name)} of ${array.shape.join(' × ')}`)
        .join(', ');
      throw new InputError(
        fitting.length > 1 || named.length === 0
          ? `${name} holds ${held}. Pick one with --dataset.`
          : `The geometry needs ${shape.join(' × ')} values (${axes}), but ${name} holds ${held}.`,
      );
    }
    const values = new Float32Array(await fitting[0].read());
    checkFinite(name, values, shape[1]);
    return { values, warnings: file.warnings, linked: file.linked };
  } finally {
    file.close();
  }
}
