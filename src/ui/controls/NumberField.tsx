import { rounded } from '../format.ts';
import { Field, type Described } from './Field.tsx';
import { NumberInput, type Bounds } from './NumberInput.tsx';

/** The range of a slider. Typed entry may go beyond it, up to the field's own bounds. */
export interface Track {
  from: number;
  to: number;
  /** Absent: logarithmic. */
  step?: number;
  /** A logarithmic track's first stop is 0. */
  fromZero?: boolean;
}

interface Props extends Described, Bounds {
  value: number | undefined;
  onChange(value: number): void;
  track?: Track;
  /** Adds a switch for the automatic value, which `value` then shows. */
  auto?: Rule;
  /** A second way to choose the value. */
  also?: Rule & { name: string; hint: string };
}

interface Rule {
  on: boolean;
  choose(): void;
}

const LOG_STOPS = 120;

export function NumberField({
  label,
  hint,
  unit,
  term,
  value,
  onChange,
  track,
  auto,
  also,
  ...bounds
}: Props) {
  const chip = (name: string, purpose: string, { on, choose }: Rule) => (
    <button
      type="button"
      className="chip"
      aria-label={`${name} ${label}`}
      aria-pressed={on}
      title={on ? `${purpose}; press to fix this value` : purpose}
      onClick={() => (on && value !== undefined ? onChange(value) : choose())}
    >
      {name}
    </button>
  );
  return (
    <Field
      {...{ label, hint, unit, term }}
      below={(wiring) =>
        track && (
          <Slider
            {...{ label, track, onChange }}
            whole={bounds.whole}
            value={value ?? track.from}
            describedBy={wiring['aria-describedby']}
          />
        )
      }
    >
      {(wiring) => (
        <>
          {auto && (
            <span className="chips">
              {chip('Auto', 'Chosen automatically', auto)}
              {also && chip(also.name, also.hint, also)}
            </span>
          )}
          <NumberInput
            {...wiring}
            {...bounds}
            name={label}
            value={value}
            onChange={onChange}
            onClear={auto?.choose}
          />
        </>
      )}
    </Field>
  );
}

interface SliderProps extends Pick<Props, 'label' | 'onChange' | 'whole'> {
  track: Track;
  value: number;
  describedBy: string;
}

function Slider({
  label,
  track: { from, to, step, fromZero },
  value,
  onChange,
  whole,
  describedBy,
}: SliderProps) {
  const stop = Math.round(
    (LOG_STOPS * Math.log(Math.max(value, from) / from)) / Math.log(to / from),
  );
  function move(position: number): void {
    if (step || (fromZero && position === 0)) return onChange(position);
    const moved = from * (to / from) ** (position / LOG_STOPS);
    if (!whole) return onChange(rounded(moved));
    // At the low end several stops round to one whole number, and an arrow key must still move.
    const stuck = Math.round(moved) === value && Math.abs(position - stop) === 1;
    onChange(stuck ? Math.max(from, value + position - stop) : Math.round(moved));
  }
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={String(value)}
      aria-describedby={describedBy}
      {...(step ? { min: from, max: to, step, value } : { min: 0, max: LOG_STOPS, value: stop })}
      onChange={(event) => move(event.target.valueAsNumber)}
    />
  );
}
