/** The copy that is shown of a volume which goes to a file: every n-th voxel along each axis. */
import { countOf } from '../../io/sizes.ts';
import type { VolumeHeader } from '../../export/volumeFormats.ts';

const MAX_VOXELS = 2 ** 25;

export function thinned(header: VolumeHeader): VolumeHeader & { step: number } {
  const step = Math.max(2, Math.ceil(Math.cbrt(countOf(header.shape) / MAX_VOXELS)));
  const shape = header.shape.map((count) => Math.ceil(count / step));
  const spacing = header.spacing.map((side) => side * step);
  const { first, of } = header.slab ?? { first: 0, of: header.shape[0] };
  const slab = { first: Math.floor(first / step), of: Math.ceil(of / step) };
  return { ...header, shape, spacing, slab, step };
}

/** What the copy keeps of the slices from `first` on, and the slice of the copy where that goes. */
export function thinSlices(
  { shape: [, height, width] }: VolumeHeader,
  first: number,
  slices: Float32Array,
  step: number,
) {
  const end = first + slices.length / (height * width);
  const [at, until, rows, columns] = [first, end, height, width].map((n) => Math.ceil(n / step));
  const values = new Float32Array((until - at) * rows * columns);
  for (let slice = at * step, i = 0; slice < end; slice += step) {
    for (let row = 0; row < height; row += step) {
      const line = ((slice - first) * height + row) * width;
      for (let column = 0; column < width; column += step) values[i++] = slices[line + column];
    }
  }
  return { at, values };
}
