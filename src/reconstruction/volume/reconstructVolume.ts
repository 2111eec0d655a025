/** From a source of rows to a volume's slices, handed over as they are finished. */
import { InputError } from '../../core/errors.ts';
import { kindOf } from '../../core/operators/operator.ts';
import type { Span } from '../../core/space.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import { lengthOf, piecesOf } from '../../core/volume/reach.ts';
import type { VolumeSource } from '../../core/volume/source.ts';
import { METHODS } from '../methods/table.ts';
import { createPause } from '../pause.ts';
import { prepareScan } from '../preparedScan.ts';
import { reconstructorOn, withImpliedTerm } from '../reconstruct.ts';
import type { Progress, Run } from '../run.ts';
import { splitSettings, type ReconstructSettings } from '../settings.ts';
import { withSign } from '../sign.ts';
import { resultOf } from '../solve.ts';
import { volumeCost } from './cost.ts';
import { usualIterations } from './demands.ts';
import { streamFbp } from './fdk.ts';
import type { VolumeOptions, VolumeResult } from './job.ts';
import { checkSlices, readSlab, slabOf } from './slab.ts';

/** A solved volume is handed over in pieces of about this many voxels. */
const PIECE = 2 ** 23;

export async function reconstructVolume(
  source: VolumeSource,
  settings: ReconstructSettings,
  options: VolumeOptions,
): Promise<VolumeResult> {
  const { model, side } = splitSettings(settings);
  const slices = checkSlices(source.geometry, options.slices);
  const { refusal } = volumeCost(source, settings, options);
  if (refusal) throw new InputError(refusal);
  if (!METHODS[side.method].direct) return solveSlab(source, slices, settings, options);
  // It is not used, but one that this scan cannot have is still refused.
  kindOf(side.backprojector);
  const began = performance.now();
  const threads = await streamFbp(source, slices, side.window, options);
  const solveSeconds = (performance.now() - began) / 1000;
  return { status: 'converged', model, backend: 'wasm', threads, solveSeconds, warnings: [] };
}

async function solveSlab(
  source: VolumeSource,
  wanted: Span,
  given: ReconstructSettings,
  options: VolumeOptions,
): Promise<VolumeResult> {
  const { geometry, truncated, negative } = source;
  const { onSlices, onIterate, onProgress, onShare, onWarning, signal } = options;
  if (given.lambda === 'cv' && lengthOf(wanted) < geometry.depth) {
    throw new InputError(
      'Cross-validation would give each slab a λ of its own. Choose λ on one slice or on the whole volume, and give that number.',
    );
  }
  const typical = await typicalScan(source);
  const slab = slabOf(geometry, wanted);
  const prepared = prepareScan(await readSlab(source, slab, createPause(signal)), {
    truncated,
    negative,
    typical,
  });
  const signed = withSign(withImpliedTerm(given, prepared.scan), prepared.negative ?? false);
  signed.warnings.forEach((warning) => onWarning?.(warning));
  const settings = splitSettings(signed.settings);

  const area = geometry.width * geometry.height;
  const slicesOf = (image: Float32Array, [first, end]: Span) =>
    image.subarray((first - slab.slices[0]) * area, (end - slab.slices[0]) * area);
  const reconstructor = reconstructorOn(options);
  let run: Run;
  const show = () => onIterate?.(async () => slicesOf(await run.image(), wanted), run.task.weights);
  async function start(): Promise<Run> {
    run = await reconstructor.start(prepared, settings, { signal });
    await show();
    return run;
  }
  let share = 0;
  async function follow(progress: Progress): Promise<void> {
    const { iteration, iterationsLeft } = progress;
    const left =
      iterationsLeft ?? Math.max(usualIterations(settings, truncated) - iteration, iteration / 4);
    onShare?.((share = Math.max(share, iteration / (iteration + left))));
    await onProgress?.(progress);
    await show();
  }
  const { image, ...result } = await resultOf(start, { ...options, onProgress: follow }).finally(
    () => reconstructor.dispose(),
  );
  for (const piece of piecesOf(wanted, Math.ceil(PIECE / area))) {
    await onSlices(piece, slicesOf(image, piece).slice());
  }
  return { ...result, warnings: [...signed.warnings, ...result.warnings] };
}

export async function typicalScan(source: VolumeSource) {
  const row = await source.typicalRow();
  for await (const data of source.rows([row, row + 1])) {
    return { ...data, geometry: planeOf(source.geometry) };
  }
  throw new Error('The source gave no row.');
}
