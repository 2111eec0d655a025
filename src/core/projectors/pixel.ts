import { hat, type Footprint } from './pixelInView.ts';

/** Linear interpolation on the detector at the pixel's centre, scaled like the strip. */
export const pixel: Footprint = ({ geometry, density, position }, bin) =>
  geometry.pixelSize * density * hat(bin - position);
