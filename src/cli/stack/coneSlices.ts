/** Slices of a cone's volume. Neighbours that are missing are solved together, as a slab. */
import { InputError } from '../../core/errors.ts';
import { imagePicture } from '../../core/picture.ts';
import type { Span } from '../../core/space.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import { encodePicture } from '../../export/encode.ts';
import type { Room } from '../../io/slices/room.ts';
import { METHODS } from '../../reconstruction/methods/table.ts';
import { splitSettings } from '../../reconstruction/settings.ts';
import { slabsThatFit } from '../../reconstruction/volume/cost.ts';
import type { VolumeOptions, VolumeResult } from '../../reconstruction/volume/job.ts';
import { typicalScan } from '../../reconstruction/volume/reconstructVolume.ts';
import { formatOf } from '../output.ts';
import { pathsOf } from '../outputs/claim.ts';
import { WriteError } from '../outputs/drafts.ts';
import type { OpenedInput } from '../scanInput.ts';
import { announce } from '../volume/announce.ts';
import { checkRange, openVolume, type OpenVolume } from '../volume/openVolume.ts';
import { slabReport, solveSlab } from '../volume/solveSlab.ts';
import { dataDigest, fingerprintOf, recorder, soundRecord, type Fingerprint } from './resume.ts';
import { rowLedger, runsOf } from './rowLedger.ts';
import { lacksWindow, sharedWindow } from './shared.ts';
import { slicePath, type SliceMaker, type StackJob, type TakeSlice } from './sliceFiles.ts';
import { progressOf } from './survey.ts';

export async function coneSlices(
  job: StackJob,
  { reader }: OpenedInput,
  range: Span,
  room: Room,
): Promise<SliceMaker> {
  const { input, settings, output, threads } = job;
  if (job.independent)
    throw new InputError(
      '--independent is for flat slices. Those of a cone share their rays; --beam fan treats them as flat.',
    );
  const volume = await openVolume(reader, input.options, threads, room);
  checkRange(volume, range, `--slices ${range.join(':')}`);
  const { geometry, truncated, negative } = volume.source;
  const typical = { scan: await typicalScan(volume.source), truncated, negative };
  const linked = pathsOf((await reader.outline(input.options)).linked);
  const fingerprint = {
    ...(await fingerprintOf(job, [...input.paths, ...linked], 'cone')),
    sample: dataDigest({ ...typical, scan: { ...typical.scan, geometry } }),
  };
  const progress = await progressOf(job, fingerprint, range);
  return {
    ...progress,
    linked,
    async make(take) {
      const cone = { ...job, volume, fingerprint, take, ledger: rowLedger(volume.source) };
      const slabs = runsOf(await withoutKept(cone, progress.pending)).flatMap((slices) =>
        slabsThatFit(volume.source, settings, { ...volume.resources, slices }),
      );
      if (slabs.length === 0) return;
      announce(volume, settings, slabs);
      const window = lacksWindow(job) ? await sharedWindow(typical, settings) : output.window;
      for (const slab of slabs) await makeSlab({ ...cone, output: { ...output, window } }, slab);
    },
  };
}

interface Cone extends StackJob {
  volume: OpenVolume;
  fingerprint: Fingerprint;
  ledger: ReturnType<typeof rowLedger>;
  take: TakeSlice;
}

/** Where the input files were touched, a slice is kept if the rows that it came from are the same. */
async function withoutKept(cone: Cone, slices: readonly number[]): Promise<number[]> {
  const { output, fingerprint, ledger, take } = cone;
  const missing: number[] = [];
  for (const slice of slices) {
    const out = slicePath(output.out, slice);
    const earlier = await soundRecord(out, fingerprint);
    const rows = earlier?.sample === fingerprint.sample ? earlier?.rows : undefined;
    if (earlier && rows && earlier.data === (await ledger.digest(rows))) {
      await recorder(cone, out, earlier).keep(earlier);
      take(slice, { report: { ...earlier.report, out }, kept: true });
    } else {
      missing.push(slice);
    }
  }
  return missing;
}

async function makeSlab(cone: Cone, slab: Span): Promise<void> {
  const { volume, settings, output, ledger, take } = cone;
  const plane = planeOf(volume.source.geometry);
  const area = plane.width * plane.height;
  const { source, rowsRead } = ledger.watch();

  async function write([first, end]: Span, values: Float32Array, result: VolumeResult) {
    const rows = rowsRead();
    const data = await ledger.digest(rows);
    for (let slice = first, at = 0; slice < end; slice++, at += area) {
      const out = slicePath(output.out, slice);
      const diverged = result.status === 'diverged';
      const report = {
        ...slabReport(volume, settings, result),
        slice,
        slab,
        out: diverged ? null : out,
      };
      if (!diverged) {
        const picture = imagePicture(plane, values.subarray(at, at + area));
        const contents = encodePicture(picture, formatOf({ ...output, out }), {
          window: output.window,
        });
        await recorder(cone, out, { data, rows })
          .write(contents, report)
          .catch((error) => {
            if (error instanceof WriteError) take(slice, { problem: error.message, fatal: true });
            throw error;
          });
      }
      take(slice, { report });
    }
  }
  const solve = (onSlices: VolumeOptions['onSlices']) =>
    solveSlab({ source, resources: volume.resources }, settings, { slices: slab, onSlices });

  const { model, side } = splitSettings(settings);
  if (METHODS[side.method].direct) {
    // FDK streams, and all of a slice's report is known when the slice comes.
    const began = performance.now();
    const known = {
      status: 'converged',
      model,
      backend: 'wasm',
      threads: volume.resources.threads,
    } as const;
    const seconds = () => (performance.now() - began) / 1000;
    await solve((slices, values) =>
      write(slices, values, { ...known, solveSeconds: seconds(), warnings: [] }),
    );
  } else {
    const pieces: [Span, Float32Array][] = [];
    const result = await solve((...piece) => void pieces.push(piece));
    for (const piece of pieces) await write(...piece, result);
  }
}
