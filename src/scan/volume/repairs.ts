/** What was repaired in the rows of a volume, as one warning of each kind. */
import { counted } from '../findings.ts';
import { fault, note, type ScanWarning } from '../warnings.ts';

type What = NonNullable<ScanWarning['repaired']>['what'];

const SENTENCES: Record<What, (count: number, where: string) => string> = {
  bad: (count, where) =>
    `Filled in ${counted(count, 'bad value')} ${where} from the neighbours, and left them out of the data term.`,
  zinger: (count, where) =>
    `Left out ${counted(count, 'zinger')} ${where}: lone pixels far brighter than their neighbours.`,
  dark: (count, where) => `Took ${counted(count, 'value')} below the dark as 0 counts, ${where}.`,
};

export function repairTally() {
  const byRow = new Map<number, ScanWarning[]>();
  return {
    /** A row that is read again counts once. */
    add(row: number, warnings: ScanWarning[]): void {
      byRow.set(
        row,
        warnings.filter(({ repaired }) => repaired),
      );
    },
    warnings(): ScanWarning[] {
      const all = [...byRow.values()].flat();
      return Object.entries(SENTENCES).flatMap(([what, sentence]) => {
        const some = all.filter(({ repaired }) => repaired?.what === what);
        if (some.length === 0) return [];
        const count = some.reduce((sum, { repaired }) => sum + (repaired?.count ?? 0), 0);
        const among = byRow.size > 1 ? `${some.length} of the ${byRow.size} rows` : 'the one row';
        const text = sentence(count, `in ${among} read`);
        // A few rows in the shade of a collimator are usual.
        const ruined = some.filter(({ severity }) => severity === 'fault').length;
        return ruined > byRow.size / 4
          ? fault(
              `${text} That is much of the scan: check the kind of values, the flat and the dark.`,
            )
          : note(text, some[0].fix);
      });
    },
  };
}
