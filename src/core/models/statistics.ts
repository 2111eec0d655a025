/** What the automatic settings need to know of the data, measured from the data alone. */
import { fbp } from '../fbp/fbp.ts';
import { binSizeAtAxis } from '../geometry.ts';
import type { LinearOperator, ProjectorFactory } from '../operators/operator.ts';
import type { Measurements, Scan } from '../scan.ts';
import { createAbGmres } from '../solvers/gmres.ts';
import { quantile } from '../vector.ts';
import { estimateNoise, sampledMagnitudes, typicalWeight } from './noiseEstimate.ts';
import type { Sampling } from './sampling.ts';

export interface ScanStatistics {
  /** The typical error of a value of the sinogram. */
  noise: number;
  /** About the largest value in the object. Always above 0. */
  range: number;
  /** A smooth first image, to start from. */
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
  projector: ProjectorFactory,
  knownNoise?: number,
): ScanStatistics {
  const { geometry, sinogram } = scan;
  const start = smoothFbp(scan, projector);
  const noise = knownNoise ?? estimateNoise(scan, geometry.bins);
  const spacing = binSizeAtAxis(geometry);
  const imageNoise = (FBP_NOISE * noise) / (spacing * Math.sqrt(geometry.anglesDeg.length));
  const brightest = quantile(sampledMagnitudes(start), BRIGHT) - 2 * imageNoise;
  // Some pixel on the darkest ray is at least that ray's mean, however noisy the FBP is.
  const longestRay = Math.hypot(geometry.width, geometry.height) * geometry.pixelSize;
  const floor = quantile(sampledMagnitudes(sinogram), 1) / longestRay;
  const range = Math.max(brightest, floor) || 1;
  return { noise: knownNoise ?? withUnseen(noise, range, geometry.pixelSize), range, start };
}

export function smoothFbp(scan: Scan, projector: ProjectorFactory): Float32Array {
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
