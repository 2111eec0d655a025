import { formatNumber, formatSigned } from '../formatNumber.ts';
import type { Stability } from './stability.ts';

/** With two digits or more of its distance from 1. */
export function formatGrowth(factor: number): string {
  const excess = Math.abs(factor - 1);
  if (!(excess > 1e-9 && excess < 1)) return formatNumber(factor);
  return factor.toFixed(Math.max(3, 1 - Math.floor(Math.log10(excess))));
}

export function describeLeftmost({ leftmost: [re, im], leftmostSettled }: Stability): string {
  const imaginary = im > 0.01 * Math.abs(re) ? ` ± ${formatNumber(im)}i` : '';
  const value = `${formatSigned(re)}${imaginary}`;
  if (leftmostSettled) return `The leftmost eigenvalue of V*R is ${value}.`;
  return re < 0
    ? `The leftmost eigenvalue of V*R is roughly ${value}; that search has not settled.`
    : 'No negative eigenvalue of V*R was found, but that search has not settled.';
}

/** For `audit`, which has no run to speak of. */
export function describeStability(found: Stability): [headline: string, text: string] {
  const factor = formatGrowth(found.growth);
  const [headline, text] = {
    stable: [
      'Stable: no growing mode',
      `With scalar steps the growth factor is ${factor}. This is evidence, not a proof.`,
    ],
    unstable: [
      'Unstable: a mode grows',
      `With scalar steps it grows by the factor ${factor} in each iteration${found.leftmost[0] < 0 ? '' : ', from a complex eigenvalue'}. TV or a constraint may hold it; without them a run diverges.`,
    ],
    undecided: [
      'Undecided',
      'No growing mode was confirmed, and none was ruled out. A larger --effort searches longer.',
    ],
  }[found.status];
  return [headline, `${text} ${describeLeftmost(found)}`];
}
