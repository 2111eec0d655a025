import type { Command } from 'commander';
import { singleUseProjector } from '../backends/wasm/projector.ts';
import {
  applyAdjoint,
  applyForward,
  FORWARD_PROJECTORS,
  PROJECTOR_KINDS,
  type ProjectorKind,
} from '../core/operators/operator.ts';
import { imagePicture, sinogramPicture } from '../core/picture.ts';
import { dataShapeOf, isVolume, shapeOf } from '../core/volume/geometry.ts';
import { readGeometry } from './files.ts';
import { choice } from './flags.ts';
import { formatOf, withOutputOptions, writePicture, type OutputFlags } from './output.ts';
import { claimOutputs, pathsOf } from './outputs/claim.ts';
import { dataAxes, imageAxes, readArray } from './readArray.ts';
import { print, warn } from './report.ts';
import { dataHeader, imageHeader, volumeFormatOf, writeWholeVolume } from './volume/volumeFile.ts';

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
          ? 'project an image to a sinogram, or a volume to its projections'
          : 'apply the transpose of a projector to a sinogram, or to a volume’s projections',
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
  (isVolume(geometry) ? volumeFormatOf : formatOf)(flags);
  const axes = (forward ? imageAxes : dataAxes)(geometry);
  const { values, warnings, linked } = await readArray(path, axes, flags.dataset);
  await claimOutputs([flags.out], () => [path, flags.geometry, ...pathsOf(linked)]);
  const operator = singleUseProjector(geometry, flags.projector);
  const result = (forward ? applyForward : applyAdjoint)(operator, values);
  await (isVolume(geometry)
    ? writeWholeVolume((forward ? dataHeader : imageHeader)(geometry), result, flags.out)
    : writePicture((forward ? sinogramPicture : imagePicture)(geometry, result), flags));
  warn(warnings);
  const shape = (forward ? dataShapeOf : shapeOf)(geometry);
  const report = { out: flags.out, projector: flags.projector, shape, warnings };
  print(flags.json, report, `Wrote ${shape.join(' × ')} values to ${flags.out}.`);
}
