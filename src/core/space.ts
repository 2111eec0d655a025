/**
 * Where a problem's unknown lives: `channels` arrays of one shape, one after another. The first is
 * the image; a regulariser may bring more.
 */
export interface Space {
  /** Slowest axis first: [height, width], or [depth, height, width]. */
  shape: Shape;
  channels: number;
}

export type Shape = readonly number[];

/** Indices from `start` up to but not including `end`. */
export type Span = readonly [start: number, end: number];

export function pixelCount(shape: Shape): number {
  return shape.reduce((count, side) => count * side, 1);
}

export function spaceLength({ shape, channels }: Space): number {
  return channels * pixelCount(shape);
}
