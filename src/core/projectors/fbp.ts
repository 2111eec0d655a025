import { hat, type Footprint } from './pixelInView.ts';

/** FBP's own backprojection: linear interpolation, with a fan's inverse-square distance weight. */
export const fbp: Footprint = ({ depth, position }, bin) => hat(bin - position) / (depth * depth);
