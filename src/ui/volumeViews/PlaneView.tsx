import { useId, useMemo, type CSSProperties } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { useView, WHOLE } from '../../state/view.ts';
import { Raster } from '../panels/Raster.tsx';
import { Ruler } from '../panels/Ruler.tsx';
import { unitsFor } from '../panels/units.ts';
import { sectionOf, spotOf, type Plane, type ShownVolume } from './planes.ts';
import { KEYS, useCrosshairGestures, type Crosshair } from './useCrosshairGestures.ts';

/** How a volume is shown, and how much of it there is so far. */
export interface Showing {
  window: DisplayWindow;
  ready: number;
  revision: number;
}

interface Props extends Showing {
  volume: ShownVolume;
  plane: Plane;
  crosshair: Crosshair;
}

/** Up to this many voxels across, they are shown as the squares they are. */
const COARSE = 100;

/** One plane of one volume. All three planes have the same scale. */
export function PlaneView({ volume, plane, crosshair, window, ready, revision }: Props) {
  const { shape, spacing, values, label, step = 1 } = volume;
  const keysId = useId();
  const gestures = useCrosshairGestures(plane, shape, crosshair);
  const colours = useView((state) => state.colourMap);
  const index = crosshair.voxel[plane.normal];
  const [depth, height, width] = shape;
  const layer = useMemo(
    () => sectionOf({ shape: [depth, height, width], values }, plane, index),
    // oxlint-disable-next-line react/exhaustive-deps -- the values change in place
    [depth, height, width, values, plane, index, revision, ready],
  );
  const lengths = shape.map((count, axis) => count * spacing[axis]);
  const [widest, tallest] = [Math.max(lengths[1], lengths[2]), Math.max(lengths[0], lengths[1])];
  const [x, y] = spotOf(crosshair.voxel, plane, shape);
  const finished = plane.normal === 0 ? Number(index < ready) : ready / depth;
  const style = {
    '--across': lengths[plane.across] / widest,
    '--down': lengths[plane.down] / widest,
    '--aspect': widest / tallest,
    '--x': `${100 * x}%`,
    '--y': `${100 * y}%`,
    imageRendering: Math.max(...shape) <= COARSE ? 'pixelated' : 'auto',
  } as CSSProperties;
  return (
    <button
      type="button"
      className="plane"
      style={style}
      aria-label={label ? `${plane.title} view: ${label}` : `${plane.title} view`}
      aria-describedby={keysId}
      {...gestures}
    >
      <Raster
        urgent
        layer={layer}
        window={window}
        colours={colours}
        viewport={WHOLE}
        data-plane={plane.title}
      />
      {finished < 1 && <span className="unfinished" style={{ top: `${100 * finished}%` }} />}
      <span className={`hair upright axis-${plane.across}`} />
      <span className={`hair level axis-${plane.down}`} />
      <Ruler
        units={unitsFor(spacing[plane.across] / step, volume.unit)}
        inView={shape[plane.across] * step}
      />
      <span id={keysId} hidden>
        {KEYS}
      </span>
    </button>
  );
}
