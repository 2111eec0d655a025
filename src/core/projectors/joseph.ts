import { hat, type Footprint } from './pixelInView.ts';

/** Joseph's method: linear interpolation between the two pixels next to the ray, in each line. */
export const joseph: Footprint = (pixel, bin) => {
  const { offset, long } = pixel.ray(bin);
  return (pixel.geometry.pixelSize / long) * hat(offset / long);
};
