import { peakOf } from '../prepare/air.ts';
import { forEachView, noiseOf, type Plane } from '../prepare/plane.ts';

/** A dip counts from this share of the largest line integrals, and this many times the noise more. */
const [SHARE, SIGMAS] = [0.03, 3];

/**
 * Levels, in place, the lone dips that hot pixels and zingers leave in line integrals. A few of
 * them would outweigh the small differences that show a roll.
 */
export function levelHotPixels(lines: Plane): void {
  const { values } = lines;
  const least = SHARE * peakOf(lines) + SIGMAS * noiseOf(lines);
  forEachView(lines, (start, end) => {
    for (let i = start; i < end; i++) {
      const left = values[i > start ? i - 1 : i + 1];
      const right = values[i < end - 1 ? i + 1 : i - 1];
      if (values[i] < left - least && values[i] < right - least) values[i] = (left + right) / 2;
    }
  });
}
