/** A scanner's table with a row for each image: its number, its angle, and perhaps more. */
import { quote } from '../../core/errors.ts';
import type { ByteSource } from '../../io/dataFile.ts';
import { doubt, type ScanWarning } from '../warnings.ts';
import { parseNumber, readLines } from './ini.ts';

const ANGLE_HEADING = /^(angle|rotpos)/i;

/** Undefined, with a warning, if the table does not hold `count` angles or they never change. */
export async function readAngleTable(
  source: ByteSource,
  count: number,
  warnings: ScanWarning[],
): Promise<number[] | undefined> {
  const unused = (why: string) =>
    void warnings.push(doubt(`${quote(source.name)} ${why}, so its angles are not used.`));
  const lines = await readLines(source);
  const rows = lines.map(cellsOf);
  // Rows of numbers, such as the exposure, may come before the heading.
  const heading = rows.findIndex((cells) => cells.some((cell) => ANGLE_HEADING.test(cell)));
  const column = Math.max(1, rows[heading]?.findIndex((cell) => /^rotpos$/i.test(cell)) ?? 1);
  const angles: number[] = [];
  let last: number | undefined;
  for (const [line, cells] of rows.entries()) {
    const [number, angle] = [cells[0], cells[column]].map((cell = '') => parseNumber(cell));
    if (line <= heading || number === undefined) continue;
    if (angle === undefined || number !== (last ?? number - 1) + 1) {
      return unused(`has no next image and angle in line ${line + 1}, ${quote(lines[line])}`);
    }
    angles.push(angle);
    last = number;
  }
  if (angles.length < count) return unused(`lists ${angles.length} of the ${count} views`);
  return angles.some((angle) => angle !== angles[0]) ? angles : unused('shows no rotation');
}

/** A comma parts the cells only where nothing else does, or a space follows it. */
function cellsOf(line: string): string[] {
  const cells = line.replaceAll('"', '').split(/,?[\s:;]+,?/);
  return cells.length > 1 ? cells : cells[0].split(',');
}
