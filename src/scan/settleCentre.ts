/** The centre of rotation: the user's, else the file's if the data agrees, else the data's. */
import { centreInRow, searchOf } from './centre/centreInRow.ts';
import type { Centre } from './centre/findCentre.ts';
import { brief, finding } from './findings.ts';
import { givenRoll, type ScanOptions } from './options.ts';
import { statedCentre, type Beam } from './scanBeam.ts';
import type { SliceStack } from './stack.ts';
import { doubt } from './warnings.ts';

/** A search is not trusted over a file for less than this many columns. */
const AGREEMENT = 0.75;

export type SettledCentre = Pick<Centre, 'finding' | 'warnings'>;

export async function settleCentre(
  stack: SliceStack,
  options: ScanOptions,
  beam: Beam,
  search = () => centreInRow(stack, searchOf(stack, options, beam), givenRoll(options) ?? 0),
): Promise<SettledCentre> {
  const { plan } = stack;
  const known = statedCentre(plan, options);
  if (known) return { finding: known, warnings: [] };
  const found = await search();
  const { value, origin } = found.finding;
  // A file's centre says nothing of views that have been moved since.
  const inFile = options.centre === 'auto' || options.align ? undefined : plan.metadata.centre;
  if (inFile && found.reliable && Math.abs(inFile.value - value) > AGREEMENT) {
    const warning = doubt(
      `The file puts the centre of rotation at ${brief(inFile.value)}, but the views agree best about ${brief(value)}, which is used.`,
      { label: 'Take the file’s centre', options: { centre: inFile.value } },
    );
    return { finding: found.finding, warnings: [warning] };
  }
  if (inFile) return { finding: inFile, warnings: [] };
  if (origin !== 'assumed' || !plan.metadata.helsinki) return found;
  const reason = 'The format keeps the axis in the middle of the detector.';
  return { finding: finding(value, 'file', reason), warnings: [] };
}
