import type { Measurements } from './scan.ts';

/** The data with every masked value interpolated, for whatever cannot leave a value out. */
export function fillMasked({ sinogram, mask }: Measurements, viewLength: number): Float32Array {
  if (!mask?.includes(0)) return sinogram;
  return interpolateGaps(
    sinogram.map((value, i) => (mask[i] ? value : NaN)),
    viewLength,
  );
}

/** Replaces each NaN by interpolating along its view, or between views where a whole view is lost. */
export function interpolateGaps(values: Float32Array, viewLength: number): Float32Array {
  const views = values.length / viewLength;
  for (let view = 0; view < views; view++) fillLine(values, view * viewLength, 1, viewLength);
  if (values.includes(NaN)) {
    for (let bin = 0; bin < viewLength; bin++) fillLine(values, bin, viewLength, views);
  }
  return Number.isNaN(values[0]) ? values.fill(0) : values;
}

function fillLine(values: Float32Array, first: number, step: number, length: number): void {
  const at = (i: number) => values[first + i * step];
  for (let start = 0; start < length; start++) {
    let end = start;
    while (end < length && Number.isNaN(at(end))) end++;
    if (end === start || end - start === length) {
      start = end;
      continue;
    }
    const before = at(start > 0 ? start - 1 : end);
    const after = end < length ? at(end) : before;
    for (let i = start; i < end; i++) {
      values[first + i * step] = before + ((after - before) * (i - start + 1)) / (end - start + 1);
    }
    start = end;
  }
}
