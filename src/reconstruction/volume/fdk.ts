/** FBP of a volume, streamed: slice by slice in a stack, and by slabs and bands in a cone. */
import { WasmContext } from '../../backends/wasm/context.ts';
import { slabBackprojector, STAGED } from '../../backends/wasm/fbp/slabs.ts';
import { wasmProjector } from '../../backends/wasm/projector.ts';
import { fbp, type FbpWindow } from '../../core/fbp/fbp.ts';
import { fdkGeometry, rowWeigher } from '../../core/fbp/fdk.ts';
import type { Span } from '../../core/space.ts';
import { total } from '../../core/vector.ts';
import { partOf, planeOf, type ConeGeometry } from '../../core/volume/geometry.ts';
import {
  allRows,
  lengthOf,
  piecesOf,
  radiiOf,
  rowsSeeing,
  widened,
  within,
} from '../../core/volume/reach.ts';
import type { VolumeSource } from '../../core/volume/source.ts';
import { createPause } from '../pause.ts';
import { usefulThreads } from '../scannerSystem.ts';
import type { VolumeOptions } from './job.ts';
import { backprojectionWork, READ_AND_FILTER } from './pace.ts';

export const FDK_ROOM = {
  /** Bytes of a slab and of a band of filtered rows. With a reader's room they stay under 2 GB. */
  slab: 2 ** 29,
  band: 3 * 2 ** 27,
  /** Voxels × views that a thread backprojects before it tells its progress, and can be stopped. */
  part: 2 ** 30,
};

/** Bands begin at the same rows whichever slices are asked for, so slabs agree to the last bit. */
export function planFdk(geometry: ConeGeometry, slices: Span, room = FDK_ROOM) {
  const wide = fdkGeometry(geometry);
  const { width, height, bins, anglesDeg } = wide;
  const fitting = (bytes: number, each: number) => Math.max(1, Math.floor(bytes / (4 * each)));
  const rows = fitting(room.band, anglesDeg.length * bins);
  const count = Math.ceil(lengthOf(slices) / fitting(room.slab, width * height));
  const depth = Math.ceil(lengthOf(slices) / count);
  const slabs = piecesOf(slices, depth).map((slab) => {
    // A voxel's centre is interpolated between two rows.
    const seeing = widened(rowsSeeing(geometry, slab, radiiOf(geometry).corner), 1);
    const seen = within(seeing, allRows(geometry));
    return { slab, seen, bands: piecesOf(seen, rows, 0) };
  });
  const mostRows = Math.max(1, ...slabs.flatMap(({ bands }) => bands.map(lengthOf)));
  return { wide, slabs, largest: partOf(wide, [0, depth], [0, mostRows]) };
}

/** In voxels × views, as the clock sees it: of reading a row, of backprojecting a slab, and in all. */
export function fdkWork(
  { anglesDeg, bins }: ConeGeometry,
  { slabs, largest }: ReturnType<typeof planFdk>,
  threads: number,
) {
  const rowWork = READ_AND_FILTER * anglesDeg.length * bins;
  const slabWork = backprojectionWork(largest) / threads;
  const allWork = total(slabs.map(({ seen }) => rowWork * lengthOf(seen) + slabWork));
  return { rowWork, slabWork, allWork };
}

/** Returns the number of threads that it used. */
export function streamFbp(
  source: VolumeSource,
  slices: Span,
  window: FbpWindow,
  options: VolumeOptions,
  room = FDK_ROOM,
): Promise<number> {
  const { geometry } = source;
  return geometry.beam === 'cone'
    ? streamCone({ ...source, geometry }, slices, window, options, room)
    : streamStack(source, slices, window, options);
}

async function streamStack(
  source: VolumeSource,
  [first, end]: Span,
  window: FbpWindow,
  { onSlices, onShare, signal }: VolumeOptions,
): Promise<number> {
  const geometry = planeOf(source.geometry);
  const pause = createPause(signal);
  let slice = first;
  for await (const row of source.rows([first, end])) {
    await onSlices([slice, ++slice], fbp({ ...row, geometry }, wasmProjector, window));
    onShare?.((slice - first) / (end - first));
    await pause();
  }
  return 1;
}

async function streamCone(
  source: VolumeSource & { geometry: ConeGeometry },
  slices: Span,
  window: FbpWindow,
  { onSlices, onShare, signal, threads = 1, spawn }: VolumeOptions,
  room: typeof FDK_ROOM,
): Promise<number> {
  const plan = planFdk(source.geometry, slices, room);
  const { wide, slabs, largest } = plan;
  const pause = createPause(signal);
  const context = await WasmContext.open(
    largest,
    { staged: STAGED },
    usefulThreads(largest, threads),
    spawn,
  );
  const backprojector = slabBackprojector(context, wide, largest);
  const weighted = rowWeigher(source.geometry, window);
  const { rowWork, slabWork, allWork } = fdkWork(source.geometry, plan, context.threads);
  let done = 0;

  async function advance(work: number): Promise<void> {
    onShare?.(Math.min(1, (done += work) / allWork));
    await pause();
  }

  async function* weightedRows(rows: Span) {
    let row = rows[0];
    for await (const data of source.rows(rows)) {
      await advance(rowWork);
      yield weighted(data, row++);
    }
  }

  try {
    for (const { slab, seen, bands } of slabs) {
      const rows = weightedRows(seen);
      const next = async () => (await rows.next()).value ?? endedEarly();
      for (const band of bands) {
        await backprojector.load(slab, band, next);
        const work = (slabWork * lengthOf(band)) / lengthOf(seen);
        const parts = Math.ceil(work / room.part);
        for (let part = 0; part < parts; part++) {
          backprojector.add({ part, parts, fresh: band === bands[0] });
          await advance(work / parts);
        }
      }
      if (bands.length > 0) await rows.next();
      for (const piece of piecesOf(slab, STAGED)) {
        const values = backprojector.read([piece[0] - slab[0], piece[1] - slab[0]]);
        await onSlices(piece, bands.length > 0 ? values : values.fill(0));
      }
    }
    onShare?.(1);
    return context.threads;
  } finally {
    context.dispose();
  }
}

function endedEarly(): never {
  throw new Error('The source gave fewer rows than were asked for.');
}
