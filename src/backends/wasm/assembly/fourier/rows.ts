// Eight real rows make one signal of fft.ts: four are its real parts, and four its imaginary parts.
// `stride` is the bytes from one row to the next.

/** The signal's first `count` values ← the first `lanes` rows. */
export function rowsToSignal(
  rows: usize,
  stride: usize,
  lanes: usize,
  signal: usize,
  count: usize,
): void {
  for (let lane: usize = 0; lane < lanes; lane++) {
    const row = rows + lane * stride;
    const to = signal + lane * 4;
    for (let j: usize = 0; j < count * 4; j += 4) store<f32>(to + j * 8, load<f32>(row + j));
  }
}

export function signalToRows(
  rows: usize,
  stride: usize,
  lanes: usize,
  signal: usize,
  count: usize,
): void {
  for (let lane: usize = 0; lane < lanes; lane++) {
    const row = rows + lane * stride;
    const from = signal + lane * 4;
    for (let j: usize = 0; j < count * 4; j += 4) store<f32>(row + j, load<f32>(from + j * 8));
  }
}
