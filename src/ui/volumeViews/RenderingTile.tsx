import { Box, X } from 'lucide-react';
import { useState } from 'react';
import { IconButton } from '../controls/IconButton.tsx';
import type { ShownVolume, Voxel } from './planes.ts';
import type { Showing } from './PlaneView.tsx';
import { Rendering } from './Rendering.tsx';
import { Tile, type Enlarging } from './Tile.tsx';
import { FIRST_CAMERA } from './useCameraGestures.ts';

interface Props extends Enlarging {
  volumes: readonly ShownVolume[];
  voxel: Voxel;
  showing: Showing;
}

/** The 3-D renderings of the volumes, under one camera. Nothing is loaded until it is asked for. */
export function RenderingTile({ voxel, showing, ...tile }: Props) {
  const [wanted, want] = useState(false);
  const [camera, aim] = useState(FIRST_CAMERA);
  const [cut, setCut] = useState(true);
  const [threshold, setThreshold] = useState(0.15);
  const corner = voxel.map((index, axis) => (index + 0.5) / tile.volumes[0].shape[axis]);
  const note = (
    <>
      <span className="grow" />
      <button
        type="button"
        className="chip"
        title="Take away the corner between the three planes"
        aria-pressed={cut}
        onClick={() => setCut(!cut)}
      >
        Cut open
      </button>
      <IconButton icon={X} label="Close the 3-D rendering" onClick={() => want(false)} />
    </>
  );
  const control = (
    <label className="row grow" title="Values in this lower part of the window are clear">
      Hide below
      <input
        type="range"
        min={0}
        max={0.95}
        step={0.01}
        value={threshold}
        aria-valuetext={`${Math.round(100 * threshold)}% of the window`}
        onChange={({ target }) => setThreshold(target.valueAsNumber)}
      />
    </label>
  );
  return (
    <Tile title="3-D" className="solid" {...(wanted && { note, control })} {...tile}>
      {(volume) =>
        wanted ? (
          <Rendering
            volume={volume}
            look={{ camera, threshold, cut: cut ? corner : undefined }}
            aim={aim}
            {...showing}
          />
        ) : (
          volume === tile.volumes[0] && (
            <button type="button" className="offer" onClick={() => want(true)}>
              <Box size={15} aria-hidden /> Show in 3-D
            </button>
          )
        )
      }
    </Tile>
  );
}
