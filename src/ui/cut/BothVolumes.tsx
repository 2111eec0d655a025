import { useMemo } from 'react';
import { placeInVolume, PLANES } from '../../core/volume/cut.ts';
import { shapeOf, type VolumeGeometry } from '../../core/volume/geometry.ts';
import { same, SIDE_NAMES, SIDES } from '../../state/experiment.ts';
import { geometryOf, useResults } from '../../state/results.ts';
import { moveCut, useView } from '../../state/view.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { WindowEditor } from '../panels/ColourBar.tsx';
import { usePanel } from '../panels/panels.ts';
import { SaveVolume } from '../volumeViews/SaveVolume.tsx';
import { VolumeViews } from '../volumeViews/VolumeViews.tsx';

/** The two results as they iterate. The crosshair is where the panels cut them. */
export default function BothVolumes({
  geometry,
  close,
}: {
  geometry: VolumeGeometry;
  close(): void;
}) {
  const runs = useResults((state) => state.runs);
  const cut = useView((state) => state.cut);
  const phantom = usePanel('phantom');
  const volumes = useMemo(() => {
    const shape = shapeOf(geometry);
    const spacing = shape.map(() => geometry.pixelSize);
    return SIDES.flatMap((i) => {
      const run = runs[i];
      // A side may still show the result for another scan.
      const fits = run && same(shapeOf(geometryOf(run.acquisition)), shape);
      return fits ? { label: SIDE_NAMES[i], values: run.image, shape, spacing } : [];
    });
  }, [runs, geometry]);
  return (
    <Dialog title="Volumes" className="both-volumes" onClose={close}>
      {volumes.length === 0 ? (
        <p className="hint">Neither side has a result yet.</p>
      ) : (
        <VolumeViews
          volume={volumes}
          revision={0}
          window={phantom.window}
          crosshair={PLANES.map((plane) => placeInVolume(geometry, { ...cut, plane }).index)}
          onCrosshair={(voxel) =>
            moveCut(shapeOf(geometry), ...voxel.map((index, axis) => ({ axis, index })))
          }
        >
          <WindowEditor {...phantom} />
          {volumes.map((volume) => (
            <SaveVolume
              key={volume.label}
              volume={volume}
              name={`${volume.label} reconstruction`}
              label={`Save ${volume.label.toLowerCase()}`}
            />
          ))}
        </VolumeViews>
      )}
    </Dialog>
  );
}
