import { sourceOfScan } from '../../../src/core/volume/source.ts';
import { reconstructVolume } from '../../../src/reconstruction/volume/reconstructVolume.ts';
import { ballProjections, BALLS, ballVolume } from '../../support/balls.js';
import { noise } from '../../support/geometries.js';

export function ballScan(geometry, balls = BALLS, sigma = 0) {
  const clean = ballProjections(geometry, balls);
  const errors = noise(clean.length);
  const sinogram = clean.map((value, i) => value + sigma * errors[i]);
  return { scan: { geometry, sinogram }, truth: ballVolume(geometry, balls) };
}

export const slicesOf = (volume, { width, height }, [first, end]) =>
  volume.subarray(first * width * height, end * width * height);

/** Room for these slices, and the `onSlices` that fills it and holds them to their order. */
export function collector({ width, height, depth }, [first, end] = [0, depth]) {
  const image = new Float32Array((end - first) * width * height).fill(NaN);
  let next = first;
  function onSlices(slices, values) {
    if (slices[0] !== next) throw new Error(`Slice ${slices[0]} came in the place of ${next}.`);
    image.set(values, (next - first) * width * height);
    next = slices[1];
  }
  return { image, onSlices };
}

export async function volumeOf(scan, settings, { truncated, ...options } = {}) {
  const { image, onSlices } = collector(scan.geometry, options.slices);
  const source = sourceOfScan(scan, truncated);
  return { ...(await reconstructVolume(source, settings, { ...options, onSlices })), image };
}
