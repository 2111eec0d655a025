import { InputError, quote } from '../errors.ts';
import type { Kernel } from '../operators/operator.ts';
import { columnInView, obliquities, SEPARABLE, weightAcross, weightAlong } from './footprint.ts';
import { rowsOf, type VolumeGeometry } from './geometry.ts';

export function separableRow(kernel: Kernel) {
  const found = SEPARABLE[kernel];
  if (!found) throw new InputError(`The projector ${quote(kernel)} has no form for volumes.`);
  return found;
}

/** Visits the nonzero entries of a volume's projector. FBP's backprojection has no obliquity. */
export function forEachVolumeEntry(
  geometry: VolumeGeometry,
  kernel: Kernel,
  take: (ray: number, voxel: number, weight: number) => void,
): void {
  const { width, height, depth, bins, anglesDeg } = geometry;
  const rows = rowsOf(geometry);
  const kind = separableRow(kernel);
  const oblique = kernel === 'fbp' ? undefined : obliquities(geometry);
  const around = (centre: number, reach: number, count: number) => [
    Math.max(0, Math.ceil(centre - reach)),
    Math.min(count - 1, Math.floor(centre + reach)),
  ];
  for (let view = 0; view < anglesDeg.length; view++) {
    for (let pixel = 0; pixel < width * height; pixel++) {
      const place = [view, Math.floor(pixel / width), pixel % width];
      const column = columnInView(geometry, kernel, kind, place);
      const [firstBin, lastBin] = around(column.position, column.wide + 0.5, bins);
      for (let bin = firstBin; bin <= lastBin; bin++) {
        const across = weightAcross(column, kind.averaged, bin);
        for (let slice = 0; slice < depth && across !== 0; slice++) {
          const centre = column.firstRow + slice * column.height;
          const [firstRow, lastRow] = around(centre, column.height / 2 + 1, rows);
          for (let row = firstRow; row <= lastRow; row++) {
            const weight = across * weightAlong(column, kind.voxelDriven, slice, row);
            if (weight === 0) continue;
            const at = row * bins + bin;
            const voxel = slice * width * height + pixel;
            take(view * rows * bins + at, voxel, weight * (oblique?.[at] ?? 1));
          }
        }
      }
    }
  }
}
