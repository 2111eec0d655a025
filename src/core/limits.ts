/** The largest problem accepted. Checked before anything of that size is allocated. */
export const LIMITS = {
  /** Pixels along either side of an image. */
  side: 8192,
  bins: 16384,
  views: 20000,
  rows: 16384,
  /** Views × bins: a sinogram, or one row of a volume's projections. */
  sinogramValues: 2 ** 27,
  /** How many times wider or narrower than a pixel a bin may be, seen at the rotation axis. */
  binToPixel: 256,
} as const;
