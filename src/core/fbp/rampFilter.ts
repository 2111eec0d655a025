import FFT from 'fft.js';

export const FBP_WINDOWS = ['ram-lak', 'shepp-logan', 'cosine', 'hamming', 'hann'] as const;
export type FbpWindow = (typeof FBP_WINDOWS)[number];

/** Each window's gain at a fraction `f` of the Nyquist frequency. */
const GAIN: Record<FbpWindow, (f: number) => number> = {
  'ram-lak': () => 1,
  'shepp-logan': (f) => sinc(f / 2),
  cosine: (f) => Math.cos((Math.PI * f) / 2),
  hamming: (f) => 0.54 + 0.46 * Math.cos(Math.PI * f),
  hann: (f) => 0.5 + 0.5 * Math.cos(Math.PI * f),
};

/**
 * The windowed ramp for bins of unit width. It is the transform of the band-limited ramp's taps:
 * sampling |f| itself would zero the mean of each view and shift the whole image.
 *
 * Pixels wider than bins take the mean over their width, where a point sample would alias, and
 * the window then ends at the pixels' Nyquist frequency.
 */
export function rampSpectrum(length: number, name: FbpWindow, binsPerPixel = 1): Float64Array {
  const taps = new Float64Array(2 * length);
  taps[0] = 1 / 4;
  for (let n = 1; n < length / 2; n += 2) {
    taps[2 * n] = taps[2 * (length - n)] = -1 / (Math.PI * n) ** 2;
  }
  const ramp = new Float64Array(2 * length);
  new FFT(length).transform(ramp, taps);
  const width = Math.max(1, binsPerPixel);
  return Float64Array.from({ length }, (_, k) => {
    const f = Math.min(k, length - k) / length;
    return (ramp[2 * k] * GAIN[name](Math.min(1, 2 * f * width)) * sinc(f * width)) / sinc(f);
  });
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}
