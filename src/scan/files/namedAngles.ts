/** Angles that stand in the names of a series' files. */
import { extent } from '../../core/vector.ts';
import type { DataFile } from '../../io/dataFile.ts';
import { brief } from '../findings.ts';
import type { AngleUnit } from '../options.ts';
import { doubt, fault, type ScanWarning } from '../warnings.ts';
import { anglesIn, angleUnitOf, type AngleList } from './angles.ts';
import { NAMED_ANGLES } from './series.ts';

export async function readNamedAngles(series: DataFile): Promise<AngleList | undefined> {
  if (!series.datasets.some(({ name }) => name === NAMED_ANGLES)) return undefined;
  return { ...(await anglesIn(series, NAMED_ANGLES, 'file')), from: 'the names of the files' };
}

function inDegrees(list: AngleList, unit?: AngleUnit): number[] {
  const factor = angleUnitOf(list, unit).value === 'radians' ? 180 / Math.PI : 1;
  return list.values.map((angle) => angle * factor);
}

/** Another zero or direction only turns or mirrors the slice. Names may be rounded to whole degrees. */
const agree = (a: number[], b: number[]) =>
  [1, -1].some((sign) => {
    const [least, most] = extent(a.map((angle, i) => angle - sign * b[i]));
    return most - least <= 1.001;
  });

/** How a list compares with the angles in the names. A list of another length is not compared. */
export function compareWithNames(list: AngleList, named: AngleList, unit?: AngleUnit) {
  const [angles, names] = [inDegrees(list, unit), inDegrees(named)];
  if (angles.length !== names.length || agree(angles, names)) return undefined;
  const [first, second] = [angles, names].map((some) => some.toSorted((a, b) => a - b));
  const shuffled = agree(first, second);
  const [min, max] = extent(names).map(brief);
  const warning: ScanWarning = (shuffled ? fault : doubt)(
    `The names of the files hold angles from ${min}° to ${max}°, which ${shuffled ? 'come in another order than' : 'differ from'} those of ${list.from}.`,
    { label: 'Take the angles from the names', options: { angles: { dataset: NAMED_ANGLES } } },
  );
  return { shuffled, warning };
}
