import { imageLength, sinogramLength, type Geometry } from '../geometry.ts';
import { forEachVolumeEntry } from '../volume/entries.ts';
import { isVolume, type AnyGeometry } from '../volume/geometry.ts';
import { viewFootprints } from './footprint.ts';
import { checkLength, checkProjector, type Kernel, type LinearOperator } from './operator.ts';

type Take = (ray: number, pixel: number, weight: number) => void;

/** The plain float64 projector: slow, and the reference for the fast ones. */
export function referenceProjector(geometry: AnyGeometry, kernel: Kernel): LinearOperator {
  checkProjector(geometry, kernel);
  const rows = sinogramLength(geometry);
  const columns = imageLength(geometry);
  const forEachEntry = (take: Take) =>
    isVolume(geometry)
      ? forEachVolumeEntry(geometry, kernel, take)
      : forEachImageEntry(geometry, kernel, take);

  return {
    rows,
    columns,
    forward(image, out) {
      checkLength('The image', image, columns);
      const sums = new Float64Array(rows);
      forEachEntry((ray, pixel, weight) => (sums[ray] += weight * image[pixel]));
      out.set(sums);
    },
    adjoint(sinogram, out) {
      checkLength('The sinogram', sinogram, rows);
      const sums = new Float64Array(columns);
      forEachEntry((ray, pixel, weight) => (sums[pixel] += weight * sinogram[ray]));
      out.set(sums);
    },
  };
}

function forEachImageEntry(geometry: Geometry, kernel: Kernel, take: Take): void {
  const { width, height, bins, anglesDeg } = geometry;
  for (let view = 0; view < anglesDeg.length; view++) {
    const footprint = viewFootprints(geometry, kernel, view);
    let pixel = 0;
    const visit = (bin: number, weight: number) => take(view * bins + bin, pixel, weight);
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++, pixel++) footprint(row, column, visit);
    }
  }
}
