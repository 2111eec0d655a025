import './panels.css';
import { useId, type CSSProperties, type ReactNode } from 'react';
import { pixelAt, useView, type Space } from '../../state/view.ts';
import { digits } from '../format.ts';
import { useGestures } from './gestures.ts';
import { valueAt, type Layer } from './layer.ts';
import type { Panel } from './panels.ts';
import { Raster } from './Raster.tsx';

interface Props {
  panel: Panel;
  /** Shown over the panel, right of `from` (0 to 1). */
  over?: { panel: Panel; from: number };
  /** The frame takes all the room, whatever the picture's shape. */
  fill?: boolean;
  /** Shows a scale bar. */
  ruled?: boolean;
  /** Lies over the picture, with its size. */
  children?: ReactNode;
}

const KEYS =
  'Arrow keys move the cursor and with Shift pan; plus, minus and 0 zoom; Enter examines the pixel; [ and ] set the ends of the profile.';

/** A picture under the shared zoom, pan and cursor. */
export function Viewer({ panel, over, children }: Props) {
  const { layer, space, title } = panel;
  const keysId = useId();
  const gestures = useGestures(space, layer ?? { width: 1, height: 1 });
  const viewport = useView((state) => state.viewports[space]);
  const { zoom } = viewport;
  const drags = useView((state) => zoom > 1 || state.tab === 'profile');
  const aspect = layer && space === 'image' ? layer.width / layer.height : 1;
  const style: CSSProperties = {
    // Enlarged pixels are shown as the squares they are; reduced ones are averaged.
    imageRendering: space === 'sinogram' || (layer?.width ?? 0) / zoom < 150 ? 'pixelated' : 'auto',
  };
  const raster = ({ id, layer: shown, window, colours }: Panel) =>
    shown && (
      <Raster
        data-panel={id}
        urgent={id === 'left' || id === 'right'}
        layer={shown}
        window={window}
        colours={colours}
        viewport={viewport}
        style={style}
      />
    );
  return (
    <div className="viewer">
      <div className="frame" style={{ '--aspect': aspect } as CSSProperties}>
        <button
          type="button"
          className={drags ? 'surface drags' : 'surface'}
          aria-label={over ? 'Both reconstructions' : title}
          aria-describedby={keysId}
          {...gestures}
        >
          {raster(panel)}
          {over && (
            <span style={{ clipPath: `inset(0 0 0 ${100 * over.from}%)` }}>
              {raster(over.panel)}
            </span>
          )}
        </button>
        {layer && (
          <Marks space={space} layers={over?.panel.layer ? [layer, over.panel.layer] : [layer]} />
        )}
        <span id={keysId} hidden>
          {KEYS}
        </span>
        {children}
      </div>
    </div>
  );
}

function Marks({ space, layers }: { space: Space; layers: Layer[] }) {
  const { zoom, centre } = useView((state) => state.viewports[space]);
  const spot = useView((state) => (state.cursor?.space === space ? state.cursor.spot : undefined));
  const profile = useView((state) => space === 'image' && state.tab === 'profile' && state.profile);
  const probe = useView((state) => space === 'image' && state.tab === 'pixel' && state.probe);
  const place = (at: readonly number[]) =>
    at.map((share, i) => `${100 * ((share - centre[i]) * zoom + 0.5)}%`);
  const middle = (at: typeof centre) =>
    pixelAt(at, layers[0]).map(
      (index, i) => (index + 0.5) / (i ? layers[0].height : layers[0].width),
    );
  const ring = (at: readonly number[], className: string) => (
    <circle className={className} cx={place(at)[0]} cy={place(at)[1]} r={5} />
  );
  const [from, to] = profile ? profile.map(place) : [];
  const values =
    spot &&
    layers.map((layer) =>
      digits(valueAt(layer, pixelAt(spot, layer)[1] * layer.width + pixelAt(spot, layer)[0])),
    );
  return (
    <>
      <svg className="marks" aria-hidden>
        {profile && <line x1={from[0]} y1={from[1]} x2={to[0]} y2={to[1]} />}
        {profile && ring(profile[0], 'pinned')}
        {probe && ring(middle(probe), 'pinned')}
        {spot && ring(middle(spot), 'cursor')}
      </svg>
      {spot && (
        <span className="readout">
          <span>({pixelAt(spot, layers[0]).join(', ')})</span> {values?.join(' | ')}
        </span>
      )}
    </>
  );
}
