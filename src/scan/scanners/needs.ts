/** Warnings about a value that the notes do not settle, and which end once the user gives it. */
import type { ScanOptions } from '../options.ts';
import { fault, type ScanWarning } from '../warnings.ts';

const NEEDS = {
  sourceOrigin: 'the distance from the source to the axis',
  sourceDetector: 'the distance from the source to the detector',
  binSize: 'the bin size',
  angles: 'the angles',
} satisfies Partial<Record<keyof ScanOptions, string>>;

export type Need = keyof typeof NEEDS;

export const untilGiven = (warning: ScanWarning, ...answeredBy: Need[]) => ({
  ...warning,
  answeredBy,
});

/** `cause` is a clause that names the file and the key. */
export function mustBeGiven(cause: string, ...needs: Need[]): ScanWarning {
  const what = needs.map((need) => NEEDS[need]).join(' and ');
  return untilGiven(fault(`${cause}, so ${what} must be given.`), ...needs);
}
