import './panels.css';
import { useId, type CSSProperties, type ReactNode } from 'react';
import { useView } from '../../state/view.ts';
import { figureOf } from './drawing.ts';
import { useGestures } from './gestures.ts';
import { Marks } from './Marks.tsx';
import type { Panel } from './panels.ts';
import { PanSwitch } from './PanSwitch.tsx';
import { Raster } from './Raster.tsx';
import { Ruler } from './Ruler.tsx';
import { useFrame } from './useFrame.ts';

interface Props {
  panel: Panel;
  /** Shown over the panel, right of `from`, a share of the frame's width. */
  over?: { panel: Panel; from: number };
  /** The frame takes all the room, whatever the picture's shape. */
  fill?: boolean;
  /** Shows a scale bar. */
  ruled?: boolean;
  /** Lies over the frame, with its size. */
  children?: ReactNode;
}

const KEYS =
  'Arrow keys move the cursor and with Shift pan; plus, minus and 0 zoom; Enter examines the pixel; [ and ] set the ends of the profile, or under the Histogram tab the corners of the region, which Escape clears.';

/** A picture under the shared zoom, pan and cursor. */
export function Viewer({ panel, over, fill, ruled, children }: Props) {
  const { layer, space, title, units } = panel;
  const keysId = useId();
  const aspect = layer && space === 'image' ? layer.width / layer.height : 1;
  const { ref, shape, viewport, sight, sightNow } = useFrame(space, aspect, fill);
  const gestures = useGestures(space, layer ?? { width: 1, height: 1 }, sightNow);
  const { zoom } = viewport;
  const figure = useView((state) => figureOf(space, state));
  const panning = useView((state) => state.panning);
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
        shape={shape}
        style={style}
      />
    );
  return (
    <div className="viewer">
      <div
        ref={ref}
        className={fill ? 'frame fill' : 'frame'}
        style={{ '--aspect': aspect } as CSSProperties}
      >
        <button
          type="button"
          className="surface"
          data-drag={zoom > 1 && (panning || !figure) ? 'pan' : figure}
          data-zoomed={zoom > 1}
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
        {ruled && layer && units && <Ruler units={units} inView={layer.width * sight.span[0]} />}
        {figure && zoom > 1 && <PanSwitch />}
        {layer && (
          <Marks
            space={space}
            sight={sight}
            unit={ruled ? units?.value : undefined}
            layers={over?.panel.layer ? [layer, over.panel.layer] : [layer]}
          />
        )}
        <span id={keysId} hidden>
          {KEYS}
        </span>
        {children}
      </div>
    </div>
  );
}
