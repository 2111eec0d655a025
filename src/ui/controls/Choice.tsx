import type { ComponentProps } from 'react';
import { Field, type Described } from './Field.tsx';

interface Options<T extends string> {
  value: T;
  /** By value, or as pairs where the values come from a file. */
  options: Partial<Record<T, string>> | (readonly [T, string])[];
  onChange(value: T): void;
}

export function Select<T extends string>({
  value,
  options,
  onChange,
  ...rest
}: Options<T> & Omit<ComponentProps<'select'>, keyof Options<T>>) {
  const pairs = Array.isArray(options) ? options : (Object.entries(options) as [T, string][]);
  return (
    <select {...rest} value={value} onChange={(event) => onChange(event.target.value as T)}>
      {pairs.map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Choice<T extends string>({
  label,
  hint,
  unit,
  term,
  ...select
}: Described & Options<T>) {
  return (
    <Field {...{ label, hint, unit, term }}>{(wiring) => <Select {...wiring} {...select} />}</Field>
  );
}

export function Switch({
  on,
  disabled,
  onChange,
  ...described
}: Described & { on: boolean; disabled?: boolean; onChange(on: boolean): void }) {
  return (
    <Field {...described}>
      {(wiring) => (
        <input
          {...wiring}
          type="checkbox"
          role="switch"
          checked={on}
          disabled={disabled}
          aria-checked={on}
          onChange={(event) => onChange(event.target.checked)}
        />
      )}
    </Field>
  );
}

/** A few options, all in sight. */
export function Segments<T extends string>({
  label,
  hint,
  value,
  options,
  onChange,
}: Described & Options<T>) {
  return (
    <fieldset className="segments" aria-label={label} title={hint}>
      {(Object.entries(options) as [T, string][]).map(([key, text]) => (
        <button key={key} type="button" aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
