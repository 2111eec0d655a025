/** The units of an image's lengths and values, as far as its files state them. */
import type { Acquisition } from '../../live/acquisition.ts';

export interface Units {
  /** A pixel's side. Absent where the files state no unit. */
  pixelMm?: number;
  /** What follows a value: it is attenuation or emission per length. Empty where that is not known. */
  value: string;
}

/** `unit` is that of `pixelSize`. */
export function unitsFor(pixelSize: number, unit?: 'mm'): Units {
  if (unit) return { pixelMm: pixelSize, value: 'mm⁻¹' };
  return { value: pixelSize === 1 ? 'per px' : '' };
}

export function unitsOf({ prepared, measured }: Acquisition): Units {
  const binSize = measured?.findings.binSize;
  const units = unitsFor(prepared.scan.geometry.pixelSize, binSize?.unit);
  // The entries of the user's matrices are lengths in a unit of their own.
  if (prepared.matrices) return { ...units, value: '' };
  const inColumns = binSize?.origin === 'assumed' && binSize.value === 1;
  return inColumns && !units.value ? { value: 'per detector column' } : units;
}
