import { formatNumber } from '../../core/formatNumber.ts';
import type { DisplayWindow } from '../../core/picture.ts';
import { complain } from '../../state/notices.ts';
import { setWindow, useView } from '../../state/view.ts';
import { NumberInput } from '../controls/NumberInput.tsx';
import { rounded } from '../format.ts';
import { gradientOf } from './colours.ts';
import type { Panel } from './panels.ts';

export function ColourBar({ window: [low, high], colours }: Pick<Panel, 'window' | 'colours'>) {
  return (
    <div className="colour-bar row">
      {formatNumber(low)}
      <span className="ramp" style={{ background: gradientOf(colours) }} />
      {formatNumber(high)}
    </div>
  );
}

/** A colour bar whose ends can be typed. */
export function WindowEditor({
  window: [low, high],
  colours,
  scale,
  bare,
}: Pick<Panel, 'window' | 'colours' | 'scale'> & {
  /** With no colours, for where they are shown already. */ bare?: boolean;
}) {
  const automatic = useView((state) => !state.windows[scale]);
  const set = (window: DisplayWindow) =>
    window[0] < window[1]
      ? setWindow(scale, window)
      : complain('entry', `The window must rise, but would go from ${window[0]} to ${window[1]}.`);
  return (
    <fieldset className="colour-bar editable row" aria-label="Window">
      <NumberInput
        name="The window’s low end"
        aria-label="Window low"
        title="The value at the low end of the colour bar"
        value={rounded(low, 4)}
        onChange={(value) => set([value, high])}
      />
      {bare ? 'to' : <span className="ramp" style={{ background: gradientOf(colours) }} />}
      <NumberInput
        name="The window’s high end"
        aria-label="Window high"
        title="The value at the high end of the colour bar"
        value={rounded(high, 4)}
        onChange={(value) => set([low, value])}
      />
      <button
        type="button"
        className="chip"
        aria-label="Auto window"
        title="Fit the window to the values"
        aria-pressed={automatic}
        onClick={() => setWindow(scale, automatic ? [low, high] : undefined)}
      >
        Auto
      </button>
    </fieldset>
  );
}
