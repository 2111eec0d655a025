import FFT from 'fft.js';
import type { Vector } from '../vector.ts';

/** The smallest power of two, and at least 4, that holds `length` values. */
export function fftLength(length: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

/**
 * Filters every view of a sinogram: pad with zeros to the spectrum's length (a power of two),
 * multiply its DFT by the spectrum, transform back and crop. The spectrum is real and even,
 * spectrum[k] = spectrum[length − k], so the filter is a symmetric matrix. `out` may be the input.
 */
export function createViewFilter(spectrum: Float64Array, bins: number) {
  const { length } = spectrum;
  const fft = new FFT(length);
  const signal = new Float64Array(2 * length);
  const transformed = new Float64Array(2 * length);
  // A real filter keeps real and imaginary parts apart, so one transform serves two views.
  return (sinogram: Vector, out: Vector): void => {
    for (let start = 0; start < sinogram.length; start += 2 * bins) {
      const views = start + bins < sinogram.length ? 2 : 1;
      signal.fill(0);
      for (let part = 0; part < views; part++) {
        for (let j = 0; j < bins; j++) signal[2 * j + part] = sinogram[start + part * bins + j];
      }
      fft.transform(transformed, signal);
      for (let k = 0; k < 2 * length; k++) transformed[k] *= spectrum[k >> 1];
      fft.inverseTransform(signal, transformed);
      for (let part = 0; part < views; part++) {
        for (let j = 0; j < bins; j++) out[start + part * bins + j] = signal[2 * j + part];
      }
    }
  };
}

/** The same filter as a convolution: out[i] = Σ taps[|i − j|]·view[j]. */
export function filterTaps(spectrum: Float64Array, bins: number): Float64Array {
  const taps = new Float64Array(bins);
  taps[0] = 1;
  createViewFilter(spectrum, bins)(taps, taps);
  return taps;
}
