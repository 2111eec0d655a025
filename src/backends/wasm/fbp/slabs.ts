/**
 * FDK's filter and backprojection in a bounded memory. It is linear in the rows, so a slab of the volume is the
 * sum of what bands of rows give to it, one band after another.
 */
import type { WeightedViews } from '../../../core/fbp/weightedViews.ts';
import type { Span } from '../../../core/space.ts';
import { partOf, type ConeGeometry } from '../../../core/volume/geometry.ts';
import { lengthOf, piecesOf } from '../../../core/volume/reach.ts';
import { call } from '../calls.ts';
import type { WasmContext } from '../context.ts';
import { reserved } from '../solver/arrays.ts';
import { setKernel, setVolume } from '../volumeCalls.ts';
import { filterInto } from './filter.ts';

/** Rows go in and slices come out this many at a time. It is the context's option `staged`. */
export const STAGED = 8;

/** The context's geometry is `whole` with as many slices and rows as a slab and a band may have. */
export function slabBackprojector(context: WasmContext, whole: ConeGeometry, room: ConeGeometry) {
  const { pool, layout } = context;
  const { voxels, rays } = reserved(layout.volume);
  const { width, height, bins, anglesDeg } = whole;
  const staging = new Float32Array(context.buffer, layout.data, anglesDeg.length * STAGED * bins);
  pool.run(setKernel(whole, 'fbp'));
  return {
    /** Filters a band for a slab. `next` gives its rows in order. */
    async load(slab: Span, band: Span, next: () => Promise<WeightedViews>) {
      pool.run(setVolume(partOf(whole, slab, band), room));
      for (const piece of piecesOf([0, lengthOf(band)], STAGED)) {
        const count = lengthOf(piece);
        for (let row = 0; row < count; row++) {
          filterInto(await next(), staging.subarray(row * bins), count * bins);
        }
        const place = { rays, obliquity: undefined, first: piece[0], count };
        pool.run(call('viewsToColumns', { sinogram: layout.data, ...place }));
      }
    },
    /** Adds the band to one of `parts` of the slab's columns. The first band of a slab is `fresh`. */
    add(share: { part: number; parts: number; fresh: boolean }): void {
      pool.run(call('backprojectVolume', { voxels, rays, ...share }));
    },
    /** At most STAGED slices, counted from the slab's first. */
    read([first, end]: Span): Float32Array {
      const count = end - first;
      pool.run(call('columnsToVolume', { image: layout.work, voxels, first, count }));
      return context.readImage(layout.work, new Float32Array(count * height * width), count);
    },
  };
}
