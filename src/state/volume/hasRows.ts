import type { Results } from '../results.ts';

/** Whether the scan on screen can become a volume. The rest of this folder is loaded only then. */
export function hasRows({ acquisition }: Results): boolean {
  return (acquisition?.measured?.slices ?? 0) > 1 && !acquisition?.source.matrices;
}
