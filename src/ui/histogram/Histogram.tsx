import type { CSSProperties } from 'react';
import { formatNumber, formatSigned } from '../../core/formatNumber.ts';
import { setWindow } from '../../state/view.ts';
import { stopsOf } from '../panels/colours.ts';
import { useImageScale } from '../panels/imageScale.ts';
import { labelsOf, shareOf, tickOf, withEnd } from './axis.ts';
import type { Survey } from './survey.ts';

/** The outline of the bars, with bin i about x = i, and the tallest from y = 1 up to 0. */
function outlineOf(counts: Uint32Array, heightOf: (count: number) => number): string {
  const steps = Array.from(counts, (count) => `V${(1 - heightOf(count)).toFixed(3)}h1`);
  return `M-0.5 1${steps.join('')}V1`;
}

/** The counts, with the window's two handles on them and its colours under them. */
export function Histogram({ survey: { axis, rows }, log }: { survey: Survey; log: boolean }) {
  const { window, colours } = useImageScale();
  const plotted = rows.flatMap(({ counts, ...row }) => (counts ? { ...row, counts } : []));
  const most = Math.max(1, ...plotted.flatMap(({ counts }) => [...counts]));
  const heightOf = (count: number) => (log ? Math.log1p(count) / Math.log1p(most) : count / most);
  const percent = (value: number) => `${100 * shareOf(axis, value)}%`;
  // A typed end may lie beyond the axis, and the colours must still stand under their values.
  const [from, to] = window.map((end) => (end / axis.step - axis.first) / (axis.last - axis.first));
  const ramp = stopsOf(colours).map(
    (colour, i, { length }) => `${colour} ${100 * (from + ((to - from) * i) / (length - 1))}%`,
  );
  const style = { '--low': percent(window[0]), '--high': percent(window[1]) } as CSSProperties;
  return (
    <div className="histogram" style={style}>
      <div className="bars">
        <svg viewBox={`0 0 ${axis.last - axis.first} 1`} preserveAspectRatio="none" aria-hidden>
          {plotted.map(({ name, className, counts }) => (
            <path key={name} className={className} d={outlineOf(counts, heightOf)} />
          ))}
        </svg>
        <span className="tallest">{most.toLocaleString('en')} px</span>
        {([0, 1] as const).map((end) => (
          <input
            key={end}
            type="range"
            className={end ? 'high' : 'low'}
            aria-label={end ? 'High end of the window' : 'Low end of the window'}
            aria-valuetext={formatNumber(window[end])}
            title={`Values ${end ? 'above' : 'below'} this have the ${end ? 'last' : 'first'} colour. Drag it, or use the arrow keys.`}
            min={axis.first}
            max={axis.last}
            value={tickOf(axis, window[end])}
            onChange={({ target }) =>
              setWindow('image', withEnd(axis, window, end, target.valueAsNumber))
            }
          />
        ))}
      </div>
      <div className="ramp" style={{ background: `linear-gradient(to right, ${ramp.join()})` }} />
      <div className="labels" aria-hidden>
        {labelsOf(axis).map((value) => (
          <span key={value} style={{ left: percent(value) }}>
            {formatSigned(value)}
          </span>
        ))}
      </div>
    </div>
  );
}
