import type { ReactNode } from 'react';
import type { TermId } from './glossary.ts';

/** A word that explains itself on hover, focus or touch. */
export function Term({ id, children }: { id: TermId; children: ReactNode }) {
  return <span data-term={id}>{children}</span>;
}
