/** The stages of a simulated scan. */
import { clamp } from '../core/clamp.ts';
import { equispacedAngles, goldenAngles, imageLength } from '../core/geometry.ts';
import { addGaussianNoise, addPoissonNoise, addRelativeNoise, drawCounts } from '../core/noise.ts';
import { parseAnyGeometry } from '../core/parseGeometry.ts';
import type { Picture } from '../core/picture.ts';
import type { Measurements } from '../core/scan.ts';
import { extent } from '../core/vector.ts';
import type { AnyGeometry } from '../core/volume/geometry.ts';
import { SIMULATION_BOUNDS, type Simulation } from '../experiment/experiment.ts';

/** The attenuation of the value 1 over the image's width, for Poisson noise: about water's, over 40 cm. */
const OPTICAL_WIDTH = 8;

/** Pixels are the unit of length. An oblong picture has `size` pixels along its longer side. */
export function simulatedGeometry(
  { size, views, rangeDeg, order, bins, span, beam, sourceDistance }: Simulation,
  width = size,
  height = size,
): AnyGeometry {
  const anglesDeg =
    order === 'golden'
      ? goldenAngles(views, rangeDeg).toSorted((a, b) => a - b)
      : equispacedAngles(views, 0, rangeDeg);
  const binSize = (span * size) / bins;
  const grids = { width, height, pixelSize: 1, bins, binSize, anglesDeg };
  const sourceOrigin = sourceDistance * size;
  const fan = { binSize: 2 * binSize, sourceOrigin, sourceDetector: 2 * sourceOrigin };
  const cone = { ...fan, depth: size, rows: bins, rowSize: fan.binSize };
  return parseAnyGeometry({ beam, ...grids, ...{ parallel: {}, fan, cone }[beam] });
}

/** The picture in the middle of a grid that is at least as large. */
export function centred({ width, height, values }: Picture, grid: AnyGeometry): Float32Array {
  if (width === grid.width && height === grid.height) return values;
  const image = new Float32Array(imageLength(grid));
  const corner = ((grid.height - height) >> 1) * grid.width + ((grid.width - width) >> 1);
  for (let row = 0; row < height; row++)
    image.set(values.subarray(row * width, (row + 1) * width), corner + row * grid.width);
  return image;
}

/** The noisy data of an object. An emitting object is scaled to the unit of its counts. */
export function measure(
  truth: Float32Array,
  clean: Float32Array,
  simulation: Simulation,
): Measurements {
  const { noise, sigma, percent, photons, size, seed } = simulation;
  if (noise === 'sigma') return { truth, sinogram: addGaussianNoise(clean, sigma, seed) };
  if (noise === 'relative')
    return { truth, sinogram: addRelativeNoise(clean, percent / 100, seed) };
  if (noise === 'emission') {
    const activity = photons / (extent(clean)[1] || 1);
    const sinogram = drawCounts(
      clean.map((value) => activity * value),
      seed,
    );
    return { truth: truth.map((value) => activity * value), sinogram };
  }
  const attenuation = OPTICAL_WIDTH / size;
  const sinogram = addPoissonNoise(clean, photons, attenuation, seed);
  return { truth, sinogram, exposure: { attenuation } };
}

/** The count of bins that keeps their width when the image or the detector grows by `factor`. */
export function scaledBins(bins: number, factor: number): number {
  const { min, max } = SIMULATION_BOUNDS.bins;
  return clamp(Math.round(bins * factor), min, max);
}
