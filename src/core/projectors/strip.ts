import type { Footprint, Ray } from './pixelInView.ts';

/**
 * The mean, over the bin, of a ray's length in the pixel: the pixel's area between the bin's two
 * edges. In a fan the rays' density is taken as constant over one pixel.
 */
export const strip: Footprint = (pixel, bin) =>
  pixel.geometry.pixelSize *
  pixel.density *
  (areaBefore(pixel.ray(bin + 0.5)) - areaBefore(pixel.ray(bin - 0.5)));

function areaBefore({ offset, long, short }: Ray): number {
  return (softRamp(offset + long / 2, short) - softRamp(offset - long / 2, short)) / long;
}

/** max(t, 0), averaged over a window of the given width. */
function softRamp(t: number, width: number): number {
  if (t >= width / 2) return t;
  return t <= -width / 2 ? 0 : (t + width / 2) ** 2 / (2 * width);
}
