/** The lengths and tables of assembly/fourier/fft.ts. */

/** The shortest length that it transforms, from `least` up. It is a multiple of 8. */
export function transformLength(least: number): number {
  const withThrees = (base: number) => base * 2 ** Math.max(0, Math.ceil(Math.log2(least / base)));
  return Math.min(...[8, 24, 72, 216].map(withThrees));
}

/** (cos, sin) of 2πk/length for k below length/2. */
export function turnsOf(length: number): Float32Array {
  const turns = new Float32Array(length);
  for (let k = 0; k < length; k += 2) {
    turns[k] = Math.cos((Math.PI * k) / length);
    turns[k + 1] = Math.sin((Math.PI * k) / length);
  }
  return turns;
}

/** Where the transform leaves each frequency. */
export function orderOf(length: number): Uint32Array {
  const order = new Uint32Array(length);
  // Each pass parts a block by the next digit of its frequencies.
  for (let known = 1, size = length; size > 1;) {
    const radix = size % 3 === 0 ? 3 : 2;
    size /= radix;
    for (let k = known; k < radix * known; k++) order[k] = order[k - known] + size;
    known *= radix;
  }
  return order;
}

/** A filter's spectrum as assembly/solver/filter.ts takes it. */
export function storedSpectrum(spectrum: Float64Array): Float32Array {
  const { length } = spectrum;
  const order = orderOf(length);
  const stored = new Float32Array(length);
  for (let k = 0; k < length; k++) stored[order[k]] = spectrum[k] / length;
  return stored;
}
