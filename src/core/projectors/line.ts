import type { Footprint } from './pixelInView.ts';

/** The length in the pixel of the ray through the bin's centre. */
export const line: Footprint = (pixel, bin) => {
  const { offset, long, short } = pixel.ray(bin);
  const inside = (long / 2 - Math.abs(offset)) / short + 0.5;
  return (pixel.geometry.pixelSize / long) * Math.min(1, Math.max(0, inside));
};
