/** What the automatic settings need to know of the data, measured from the data alone. */
import { fbp, type FbpBackend } from '../fbp/fbp.ts';
import { binSizeAtAxis } from '../geometry.ts';
import type { LinearOperator } from '../operators/operator.ts';
import type { Measurements, Scan } from '../scan.ts';
import { createAbGmres } from '../solvers/gmres.ts';
import { extent, quantile } from '../vector.ts';
import { estimateNoise, sampledMagnitudes, typicalWeight } from './noiseEstimate.ts';
import type { Sampling } from './sampling.ts';

export interface ScanStatistics {
  /** The typical error of a value of the sinogram. */
  noise: number;
  /** About the largest value in the object. Always above 0. */
  range: number;
  /** A smooth first image, to start from. A volume has that of its typical row here. */
  start: Float32Array;
}

/** The least-squares problem that is nearest to a data term, as its typical ray sees it. */
export interface DataScale extends Pick<ScanStatistics, 'noise' | 'range'> {
  rayWeight: number;
}

/** The standard deviation of a Hann FBP, in units of σ/(binSize·√views). */
const FBP_NOISE = 0.25;
/** Where the brightest part of an image is read: above the object's bulk, and below stray pixels. */
const BRIGHT = 0.995;
/**
 * Rings, drift and beam hardening are not white, so fourth differences miss them. This much is
 * added for them; it is fitted to the λ₁ that looks best on the measured scans.
 */
const UNSEEN = 0.6;

/** `knownNoise` is given for a simulation. Masked values must have been filled in. */
export function scanStatistics(
  scan: Scan,
  projector: FbpBackend,
  knownNoise?: number,
): ScanStatistics {
  const start = smoothFbp(scan, projector);
  return { ...levelsOf(scan, sampledMagnitudes(start), knownNoise), start };
}

/**
 * Nearly the same from an FBP that is at hand. A mean over 3 × 3 pixels with the weights 1, 2, 1
 * stands in for the Hann window, which is that mean along the detector.
 */
export function statisticsOfImage(scan: Scan, image: Float32Array): ScanStatistics {
  const { width, height, pixelSize } = scan.geometry;
  const step = Math.max(1, Math.round(binSizeAtAxis(scan.geometry) / pixelSize));
  const within = (at: number, length: number) => Math.min(length - 1, Math.max(0, at));
  function smoothed(i: number): number {
    let sum = 0;
    for (let down = -1; down <= 1; down++) {
      const row = within(Math.floor(i / width) + down * step, height);
      for (let right = -1; right <= 1; right++) {
        const weight = (2 - Math.abs(down)) * (2 - Math.abs(right));
        sum += weight * image[row * width + within((i % width) + right * step, width)];
      }
    }
    return sum / 16;
  }
  return { ...levelsOf(scan, sampledMagnitudes(image, smoothed)), start: image };
}

/** `magnitudes` are of a smooth FBP. */
function levelsOf(scan: Scan, magnitudes: Float32Array, knownNoise?: number) {
  const { geometry, sinogram } = scan;
  const noise = knownNoise ?? estimateNoise(scan, geometry.bins);
  const spacing = binSizeAtAxis(geometry);
  const imageNoise = (FBP_NOISE * noise) / (spacing * Math.sqrt(geometry.anglesDeg.length));
  const brightest = quantile(magnitudes, BRIGHT) - 2 * imageNoise;
  // Some pixel on the darkest ray is at least that ray's mean, however noisy the FBP is.
  const longestRay = Math.hypot(geometry.width, geometry.height) * geometry.pixelSize;
  const floor = extent(sampledMagnitudes(sinogram))[1] / longestRay;
  const range = Math.max(brightest, floor) || 1;
  return { noise: knownNoise ?? withUnseen(noise, range, geometry.pixelSize), range };
}

export function smoothFbp(scan: Scan, projector: FbpBackend): Float32Array {
  return fbp(scan, projector, 'hann', { clearCorners: true });
}

/** Enough Krylov steps to bring out an object's edges, and too few to bring out much noise. */
const FIRST_IMAGE_STEPS = 10;

/** For an operator without a geometry, and so without an FBP. AB-GMRES needs no true adjoint. */
export function operatorStatistics(
  data: Measurements,
  projector: LinearOperator,
  back: LinearOperator,
  { viewLength, pixelSize }: Sampling,
): ScanStatistics {
  const noise = estimateNoise(data, viewLength);
  const krylov = createAbGmres(projector, back, data.sinogram, data);
  const noiseNorm = noise * Math.sqrt(projector.rows);
  krylov.step();
  for (let i = 1; i < FIRST_IMAGE_STEPS && krylov.residualNorm > noiseNorm; i++) krylov.step();
  const start = new Float32Array(krylov.x);
  const range = quantile(sampledMagnitudes(start), BRIGHT) || 1;
  return { noise: withUnseen(noise, range, pixelSize), range, start };
}

/** `curvature` is that of a prepared data term. */
export function dataScale(
  data: Measurements,
  curvature: Float32Array | undefined,
  { noise, range }: ScanStatistics,
  { viewLength, pixelSize }: Sampling,
): DataScale {
  if (!curvature) return { noise, range, rayWeight: 1 };
  const rayWeight = typicalWeight(data, curvature);
  const typical = estimateNoise(data, viewLength, curvature) / Math.sqrt(rayWeight);
  return { noise: withUnseen(typical, range, pixelSize), range, rayWeight };
}

/** What is not white counts for most where the noise is small beside one pixel's share of a ray. */
function withUnseen(noise: number, range: number, pixelSize: number): number {
  return noise * (1 + UNSEEN / (1 + (noise / (2 * range * pixelSize)) ** 2));
}
