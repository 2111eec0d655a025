import type { Measurements } from './scan.ts';

/** The data with every masked value interpolated, for whatever cannot leave a value out. */
export function fillMasked({ sinogram, mask }: Measurements, viewLength: number): Float32Array {
  if (!mask?.includes(0)) return sinogram;
  const values = sinogram.slice();
  for (let i = mask.indexOf(0); i >= 0; i = mask.indexOf(0, i + 1)) values[i] = NaN;
  return interpolateGaps(values, viewLength);
}

/** Replaces each NaN by interpolating along its view, or between views where a whole view is lost. */
export function interpolateGaps(values: Float32Array, viewLength: number): Float32Array {
  const views = values.length / viewLength;
  let lostView = false;
  for (let start = 0; start < values.length; start += viewLength) {
    fillLine(values, start, 1, viewLength);
    lostView ||= Number.isNaN(values[start]);
  }
  if (lostView) {
    for (let bin = 0; bin < viewLength; bin++) fillLine(values, bin, viewLength, views);
  }
  return Number.isNaN(values[0]) ? values.fill(0) : values;
}

function fillLine(values: Float32Array, first: number, step: number, length: number): void {
  const at = (i: number) => values[first + i * step];
  for (let start = 0; start < length; start++) {
    if (!Number.isNaN(values[first + start * step])) continue;
    let end = start;
    while (end < length && Number.isNaN(at(end))) end++;
    if (end - start === length) return;
    const before = at(start > 0 ? start - 1 : end);
    const after = end < length ? at(end) : before;
    for (let i = start; i < end; i++) {
      values[first + i * step] = before + ((after - before) * (i - start + 1)) / (end - start + 1);
    }
    start = end;
  }
}
