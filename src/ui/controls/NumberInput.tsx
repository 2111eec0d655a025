import { useState, type ComponentProps, type CSSProperties } from 'react';
import { quote } from '../../core/errors.ts';
import { complain, dismiss } from '../../state/notices.ts';

export interface Bounds {
  min?: number;
  max?: number;
  whole?: boolean;
}

interface Props
  extends Bounds, Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'min' | 'max'> {
  /** For the message when the entry is refused. */
  name: string;
  value: number | undefined;
  onChange(value: number): void;
  /** Called when the box is emptied; without it, that is refused. */
  onClear?(): void;
}

/** Takes effect on Enter or on leaving. An entry that does not fit is named and changes nothing. */
export function NumberInput({
  name,
  value,
  onChange,
  onClear,
  min = -Infinity,
  max = Infinity,
  whole,
  ...rest
}: Props) {
  const [draft, setDraft] = useState<string>();
  function commit(): void {
    if (draft === undefined) return;
    setDraft(undefined);
    const text = draft.trim().replace('−', '-');
    const entered = text === '' ? NaN : Number(text);
    if (text === '' && onClear) return onClear();
    if (
      Number.isFinite(entered) &&
      entered >= min &&
      entered <= max &&
      (!whole || Number.isInteger(entered))
    ) {
      dismiss('entry');
      return onChange(entered);
    }
    const range =
      max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
    const comma = text.includes(',') ? ' Write decimals with a point.' : '';
    complain(
      'entry',
      `${name} must be a ${whole ? 'whole ' : ''}number${range}, but is ${quote(draft)}.${comma}`,
    );
  }
  const shown = value === undefined ? '' : String(Number(value.toPrecision(10)));
  return (
    <input
      {...rest}
      className="number"
      type="text"
      autoComplete="off"
      spellCheck={false}
      inputMode={min >= 0 && whole ? 'numeric' : undefined}
      value={draft ?? shown}
      // The box grows with its number, which is never cut.
      style={{ '--characters': shown.length } as CSSProperties}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        commit();
      }}
    />
  );
}
