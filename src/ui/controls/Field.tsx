import { useId, type ReactNode } from 'react';
import type { TermId } from '../terms/glossary.ts';
import { Term } from '../terms/Term.tsx';

export interface Described {
  label: string;
  /** One line on what the control does. */
  hint: string;
  unit?: string;
  /** What the label stands for in the glossary. */
  term?: TermId;
}

/** What ties a control to its label and hint. */
export interface Wiring {
  id: string;
  'aria-describedby': string;
}

interface Props extends Described {
  children(wiring: Wiring): ReactNode;
  below?(wiring: Wiring): ReactNode;
}

export function Field({ label, hint, unit, term, children, below }: Props) {
  const id = useId();
  const wiring = { id, 'aria-describedby': `${id}-hint` };
  return (
    <div className="field">
      <div className="row">
        <label htmlFor={id} className="grow">
          {term ? <Term id={term}>{label}</Term> : label}{' '}
          {unit && <span className="unit">{unit}</span>}
        </label>
        {children(wiring)}
      </div>
      {below?.(wiring)}
      <p id={`${id}-hint`} className="hint">
        {hint}
      </p>
    </div>
  );
}
