/** The scale bar of the screen and of the exports. */
import { roundBelow } from '../../core/roundNumbers.ts';
import type { Units } from './units.ts';

export interface ScaleBar {
  /** In the picture's pixels. */
  pixels: number;
  /** Of the width in view. */
  share: number;
  label: string;
}

/** Each with its size in mm. Millimetres serve up to 100, as they do in a scanner's own files. */
const LENGTH_UNITS = [
  { name: 'm', mm: 1e3, from: 1e3 },
  { name: 'cm', mm: 10, from: 100 },
  { name: 'mm', mm: 1, from: 1 },
  { name: 'µm', mm: 1e-3, from: 1e-3 },
  { name: 'nm', mm: 1e-6, from: 0 },
];

const LONGEST_SHARE = 0.25;

/** Lengths in the unit that suits the longest: "20 mm", "350 × 80 µm", or "64 px" with no unit known. */
export function lengthLabel(pixels: readonly number[], { pixelMm }: Pick<Units, 'pixelMm'> = {}) {
  const tidy = (length: number) => Number(length.toPrecision(3));
  if (!pixelMm) return `${pixels.join(' × ')} px`;
  const longest = tidy(Math.max(...pixels) * pixelMm);
  const { name, mm } = LENGTH_UNITS.find(({ from }) => longest >= from)!;
  return `${pixels.map((count) => tidy((count * pixelMm) / mm)).join(' × ')} ${name}`;
}

/** A round length of at most a quarter of the width in view, which is in the picture's pixels. */
export function scaleBarOf(units: Pick<Units, 'pixelMm'> | undefined, inView: number): ScaleBar {
  const pixelSize = units?.pixelMm ?? 1;
  const pixels = roundBelow(LONGEST_SHARE * inView * pixelSize) / pixelSize;
  return { pixels, share: pixels / inView, label: lengthLabel([pixels], units) };
}
