import './cut.css';
import { Box } from 'lucide-react';
import { lazy, useState } from 'react';
import { placeInVolume } from '../../core/volume/cut.ts';
import { shapeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { moveCut, useView } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { Guarded } from '../recovery/Guarded.tsx';

const BothVolumes = lazy(() => import('./BothVolumes.tsx'));

/** Chooses the plane that every panel shows of a volume. */
export default function CutBar({ geometry }: { geometry: VolumeGeometry }) {
  const cut = useView((state) => state.cut);
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  const shape = shapeOf(geometry);
  const { axis, index } = placeInVolume(geometry, cut);
  return (
    <div className="cut-bar row wrap">
      <Segments
        label="Plane"
        hint="Seen from above, from the front or from the side, in every panel"
        value={cut.plane}
        options={{ axial: 'Axial', coronal: 'Coronal', sagittal: 'Sagittal' }}
        onChange={(plane) => useView.setState({ cut: { ...cut, plane } })}
      />
      <label className="row grow">
        <input
          type="range"
          aria-label="Slice shown"
          min={0}
          max={shape[axis] - 1}
          value={index}
          onChange={({ target }) => moveCut(shape, { axis, index: target.valueAsNumber })}
        />
        <span className="muted">slice {index}</span>
      </label>
      <IconButton
        icon={Box}
        label="Volumes"
        hint="Both results in three planes and in 3-D, and as files"
        worded
        onClick={() => setOpen(true)}
      />
      <Guarded name="the volumes" floating onClose={close}>
        {open && <BothVolumes geometry={geometry} close={close} />}
      </Guarded>
    </div>
  );
}
