/** Angles in a table beside the numbers of the rows, as scanners and spreadsheets write them. */
import type { Dataset } from '../../io/dataFile.ts';

const ANGLE_HEADING = /ang|theta|θ|tilt|rot|deg|rad|°|omega|phi/i;
const INDEX_HEADING =
  /^\W*(index|idx|id|i|n|no|nr|num(ber)?|row|view|proj(ection)?|frame|im(a?g)e?)\b/i;
/** Lists longer than this are not angles, even with flats and darks among them. */
export const MAX_LIST = 1e6;

/**
 * The angles in the order of their numbers; undefined for any other table. They are `plain` unless
 * their heading calls them something else.
 */
export async function readAngleTable(dataset: Dataset) {
  const [rows, width, ...more] = dataset.shape;
  if (width !== 2 || more.length > 0 || dataset.colour || rows < 2 || rows > MAX_LIST)
    return undefined;
  const cells = Array.from(await dataset.read());
  const columns = [0, 1].map((column) => cells.filter((_, i) => i % 2 === column));
  const headings = headingsOf(dataset);
  const evidence = (at: number) => {
    const column = columns[at];
    const isHeaded = (i: number) =>
      ANGLE_HEADING.test(headings[i]) && !INDEX_HEADING.test(headings[i]);
    const headed = isHeaded(1 - at) && !isHeaded(at);
    if (counts(column)) return 2 + Number(column[0] === 0 || column[0] === 1) + 4 * Number(headed);
    // A table that was sorted by angle has its numbers out of order.
    const sorted = column.toSorted((a, b) => a - b);
    return counts(sorted) && (sorted[0] === 0 || sorted[0] === 1) ? 1 + 4 * Number(headed) : 0;
  };
  const at = evidence(1) > evidence(0) ? 1 : 0;
  if (evidence(at) === 0) return undefined;
  const [numbers, angles] = [columns[at], columns[1 - at]];
  const order = [...numbers.keys()].toSorted((i, j) => numbers[i] - numbers[j]);
  const heading = headings[1 - at];
  const plain = heading === '' || ANGLE_HEADING.test(heading);
  return { values: order.map((i) => angles[i]), heading, plain };
}

const counts = (column: number[]) => column.every((value, i) => value === column[0] + i);

/** What stands above each column, such as a name and below it a unit. */
function headingsOf({ attributes }: Dataset): string[] {
  const rows = String(attributes.header ?? '')
    .split('\n')
    .map((line) => [/[,;\t]/, /\s+(?![([])/].map((gap) => line.replace(/^#\s*/, '').split(gap)))
    .map((splits) => splits.find(({ length }) => length === 2) ?? ['', ''])
    .slice(-2);
  return [0, 1].map((column) =>
    rows
      .map((cells) => cells[column])
      .join(' ')
      .trim(),
  );
}
