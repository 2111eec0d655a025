import type { Stops } from '../../experiment/story.ts';
import { Field, type Described } from '../controls/Field.tsx';

interface Props extends Omit<Described, 'unit'> {
  stops: Stops;
  value: number;
  /** Follows the number directly. */
  suffix?: string;
  onChange(value: number): void;
}

/** A slider over a list of values. */
export function StopSlider({
  label,
  hint,
  stops: { values },
  value,
  suffix = '',
  onChange,
}: Props) {
  const text = `${value}${suffix}`;
  return (
    <Field
      {...{ label, hint }}
      below={(wiring) => (
        <input
          {...wiring}
          type="range"
          max={values.length - 1}
          value={values.indexOf(value)}
          aria-valuetext={text}
          onChange={(event) => onChange(values[event.target.valueAsNumber])}
        />
      )}
    >
      {() => <b className="story-value">{text}</b>}
    </Field>
  );
}
