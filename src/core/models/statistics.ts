/** What the automatic settings need to know of a scan, measured from its sinogram alone. */
import { fbp } from '../fbp/fbp.ts';
import { binSizeAtAxis } from '../geometry.ts';
import type { ProjectorFactory } from '../operators/operator.ts';
import type { Scan } from '../scan.ts';
import { quantile } from '../vector.ts';

export interface ScanStatistics {
  /** The typical error of a value of the sinogram. */
  noise: number;
  /** About the largest value in the object. Always above 0. */
  range: number;
  /** A smooth FBP, to start from. */
  start: Float32Array;
}

const STRETCH = 16;
/** The first decile of a stretch's level, for white noise with σ = 1. */
const CALM_LEVEL = 0.61;
const MAX_SAMPLES = 40_000;
/** The standard deviation of a Hann FBP, in units of σ/(binSize·√views). */
const FBP_NOISE = 0.25;

/** `knownNoise` is given for a simulation. */
export function scanStatistics(
  scan: Scan,
  projector: ProjectorFactory,
  knownNoise?: number,
): ScanStatistics {
  const { geometry, sinogram } = scan;
  const start = smoothFbp(scan, projector);
  const noise = knownNoise ?? estimateNoise(scan);
  const spacing = binSizeAtAxis(geometry);
  const imageNoise = (FBP_NOISE * noise) / (spacing * Math.sqrt(geometry.anglesDeg.length));
  const brightest = quantile(magnitudes(start), 0.995) - 2 * imageNoise;
  // Some pixel on the darkest ray is at least that ray's mean, however noisy the FBP is.
  const longestRay = Math.hypot(geometry.width, geometry.height) * geometry.pixelSize;
  const floor = quantile(magnitudes(sinogram), 1) / longestRay;
  const range = Math.max(brightest, floor) || 1;
  // Rings, drift and beam hardening are not white, so the estimate misses them. They count for
  // most where the noise is small beside one pixel's share of a ray.
  const unseen =
    knownNoise === undefined ? 0.6 / (1 + (noise / (2 * range * geometry.pixelSize)) ** 2) : 0;
  return { noise: noise * (1 + unseen), range, start };
}

export function smoothFbp(scan: Scan, projector: ProjectorFactory): Float32Array {
  return fbp(scan, projector, 'hann', { clearCorners: true });
}

/**
 * From fourth differences along the detector, which a smooth signal does not reach. Edges and fine
 * detail do, so the estimate rests on the calmest tenth of short stretches. Stretches without any
 * variation (padding, clipped air) say nothing of the noise.
 */
export function estimateNoise({ geometry: { bins }, sinogram: z, mask }: Scan): number {
  const length = Math.min(STRETCH, bins - 4);
  const levels: number[] = [];
  for (let start = 0; start < z.length && length > 0; start += 5 * strideFor(z.length) + 2) {
    const end = start + length;
    if ((start % bins) + length + 4 > bins || mask?.subarray(start, end + 4).includes(0)) continue;
    let squares = 0;
    for (let i = start; i < end; i++) {
      squares += (z[i] - 4 * z[i + 1] + 6 * z[i + 2] - 4 * z[i + 3] + z[i + 4]) ** 2;
    }
    if (squares > 0) levels.push(Math.sqrt(squares / (70 * length)));
  }
  return quantile(levels, 0.1) / CALM_LEVEL;
}

function magnitudes(values: Float32Array): Float32Array {
  const stride = strideFor(values.length);
  return new Float32Array(Math.ceil(values.length / stride)).map((_, i) =>
    Math.abs(values[i * stride]),
  );
}

/** Prime to 2 and 5, so that the samples do not line up in columns of the usual widths. */
function strideFor(length: number): number {
  const stride = Math.ceil(length / MAX_SAMPLES) | 1;
  return stride % 5 === 0 ? stride + 2 : stride;
}
