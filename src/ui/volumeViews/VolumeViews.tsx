import '../panels/panels.css';
import './volumeViews.css';
import { useState, type CSSProperties, type ReactNode } from 'react';
import type { DisplayWindow } from '../../core/picture.ts';
import { useView } from '../../state/view.ts';
import { ColourBar } from '../panels/ColourBar.tsx';
import { AXIS_NAMES, inside, PLANES, type ShownVolume, type Voxel } from './planes.ts';
import { PlaneView } from './PlaneView.tsx';
import { Readout } from './Readout.tsx';
import { RenderingTile } from './RenderingTile.tsx';
import { Tile } from './Tile.tsx';

export type { ShownVolume, Voxel };

interface Props {
  /** One volume, or labelled ones of the same shape to show side by side. */
  volume: ShownVolume | readonly ShownVolume[];
  /** How many slices are finished, from the top. Absent: all. */
  ready?: number;
  /** Rises whenever the values have changed in place. */
  revision: number;
  window: DisplayWindow;
  name?: string;
  /** Absent: the views keep their own, which starts in the middle. */
  crosshair?: Voxel;
  onCrosshair?(voxel: Voxel): void;
  /** Takes the place of the plain colour bar: an editor of the window, say, and `SaveVolume`. */
  children?: ReactNode;
}

/** Three planes through a shared crosshair, and a rendering for whoever asks. */
export function VolumeViews(props: Props) {
  const { window, revision, name = 'Volume', onCrosshair, children } = props;
  const volumes = [props.volume].flat();
  const { shape, slab } = volumes[0];
  const { ready = shape[0] } = props;
  const colours = useView((state) => state.colourMap);
  const [chosen, choose] = useState<Voxel>();
  const [enlarged, enlarge] = useState<string>();

  // Until it is moved, the crosshair follows the finished slices down to the middle.
  const middle = shape.map((count) => count >> 1);
  const start = middle.with(0, Math.min(middle[0], ready - 1));
  const voxel = inside(props.crosshair ?? chosen ?? start, shape);
  function move(to: Voxel): void {
    choose(to);
    onCrosshair?.(to);
  }

  const showing = { window, ready, revision };
  const tiles = { volumes, enlarged, enlarge };
  return (
    <section
      className="volume-views"
      aria-label={name}
      style={{ '--volumes': volumes.length } as CSSProperties}
    >
      <div className="row wrap volume-bar">
        <Readout volumes={volumes} voxel={voxel} ready={ready} />
        {children ?? <ColourBar window={window} colours={colours} />}
      </div>
      <div className="volume-tiles" data-volumes={volumes.length} data-enlarged={enlarged}>
        {PLANES.map((plane) => {
          const { title, normal } = plane;
          const first = normal === 0 && slab ? slab.first : 0;
          return (
            <Tile
              key={title}
              title={title}
              className={`axis-${normal}`}
              note={
                <>
                  <span className="grow">
                    {AXIS_NAMES[normal]} {first + voxel[normal]}
                  </span>
                  <span className="compass">{plane.compass}</span>
                </>
              }
              control={
                <input
                  type="range"
                  aria-label={`${title} ${AXIS_NAMES[normal]}`}
                  title={`Which ${AXIS_NAMES[normal]} this view shows`}
                  min={first}
                  max={first + shape[normal] - 1}
                  value={first + voxel[normal]}
                  onChange={({ target }) => move(voxel.with(normal, target.valueAsNumber - first))}
                />
              }
              {...tiles}
            >
              {(volume) => (
                <PlaneView volume={volume} plane={plane} crosshair={{ voxel, move }} {...showing} />
              )}
            </Tile>
          );
        })}
        <RenderingTile voxel={voxel} showing={showing} {...tiles} />
      </div>
    </section>
  );
}
