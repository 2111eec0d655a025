import type { Part } from '../../state/viewport.ts';
import { lengthLabel } from '../panels/scaleBar.ts';
import type { Units } from '../panels/units.ts';
import type { Survey } from './survey.ts';

/** "40 × 30 px, 5.93 × 4.45 mm" */
export function sizeWords({ width, height }: Part, units?: Units): string {
  const inPixels = lengthLabel([width, height]);
  return units?.pixelMm ? `${inPixels}, ${lengthLabel([width, height], units)}` : inPixels;
}

const pixels = (count: number) =>
  `${count.toLocaleString('en')} ${count === 1 ? 'pixel is' : 'pixels are'}`;

/** What the histogram or the table leaves out. */
export function omissions({ part, rows }: Survey): string[] {
  return rows.flatMap(({ name, count, counts }) => {
    const beyond = counts ? count - counts.reduce((sum, one) => sum + one, 0) : 0;
    const notFinite = part.width * part.height - count;
    return [
      ...(beyond > 0 ? [`${name}: ${pixels(beyond)} beyond the histogram’s axis.`] : []),
      ...(notFinite > 0 ? [`${name}: ${pixels(notFinite)} not finite, and left out.`] : []),
    ];
  });
}
