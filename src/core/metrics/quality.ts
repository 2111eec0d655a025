import type { AnyScan } from '../scan.ts';
import { extent } from '../vector.ts';
import { depthOf } from '../volume/geometry.ts';
import { psnr } from './psnr.ts';
import { ssim } from './ssim.ts';

/** PSNR and SSIM against the truth, over the truth's own range; nothing for a measured scan. */
export function qualityOf(
  image: Float32Array,
  { geometry, truth }: AnyScan,
): { psnr?: number; ssim?: number } {
  if (!truth) return {};
  const [min, max] = extent(truth);
  const range = max - min || 1;
  return {
    psnr: psnr(image, truth, range),
    ssim: ssim(image, truth, geometry.width, geometry.height, range, depthOf(geometry)),
  };
}
