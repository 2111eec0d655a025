// The kinds of array that the exports take. All are addresses here, but TypeScript tells them apart.

/** Float32 lines with padding between them, and a zero line above the first. */
export type Image = usize;
/** Float32, views × bins, with no padding. */
export type Sinogram = usize;
/** Any other memory; the function that takes it gives its format. */
export type Block = usize;
/** The same, or 0 for none. */
export type OptionalImage = usize;
export type OptionalSinogram = usize;
export type OptionalBlock = usize;

/** Bytes between image lines: the 16 pixels by which the parallel projector may overrun a line. */
export const PADDING: usize = 64;

export function roundUp4(n: i32): i32 {
  return (n + 3) & ~3;
}

/** Bytes from one image line to the next: whole vectors, then the padding. */
export function strideOf(length: i32): usize {
  return <usize>roundUp4(length) * 4 + PADDING;
}

/** Zeroes the padding that ends where a line starts. */
export function clearPaddingBefore(line: usize): void {
  for (let at = line - PADDING; at < line; at += 16) v128.store(at, f32x4.splat(0));
}
