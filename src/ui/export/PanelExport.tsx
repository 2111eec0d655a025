import { Download } from 'lucide-react';
import { memo } from 'react';
import { isVolume } from '../../core/volume/geometry.ts';
import type { ImageFormat } from '../../export/encode.ts';
import { geometryOf, useResults } from '../../state/results.ts';
import { useView } from '../../state/view.ts';
import { Action, Popover } from '../controls/Popover.tsx';
import { usePanel, type PanelId } from '../panels/panels.ts';
import { isZoomed, type Crop } from './crop.ts';
import { savePanel } from './savePanel.ts';
import { withSnapshot } from './snapshot.ts';

function Formats({ id }: { id: PanelId }) {
  const volume = useResults(({ acquisition }) => acquisition && isVolume(geometryOf(acquisition)));
  const { space } = usePanel(id);
  const zoomed = useView((view) => isZoomed(space, view));
  const save = (format: ImageFormat, crop: Crop = 'whole') =>
    withSnapshot((snapshot) => savePanel(snapshot, id, format, crop));
  return (
    <>
      {volume && (
        <p className="hint">These hold the plane that is shown. “Volumes” saves a whole result.</p>
      )}
      <Action
        label="PNG"
        hint={`As shown${zoomed ? ': the part in view' : ''}, at its own resolution. Dropping it here restores the experiment.`}
        run={() => save('png', 'zoom')}
      />
      {zoomed && (
        <Action label="Whole PNG" hint="The same, without the zoom." run={() => save('png')} />
      )}
      <Action
        label="16-bit PNG"
        hint="The whole picture in 65,536 greys over the window, with the experiment too."
        run={() => save('png16')}
      />
      <Action label="TIFF" hint="All the exact values, as float32." run={() => save('tif')} />
      <Action label="NPY" hint="All the exact values, for NumPy." run={() => save('npy')} />
    </>
  );
}

export const PanelExport = memo(function PanelExport({
  id,
  title,
}: {
  id: PanelId;
  title: string;
}) {
  return (
    <Popover icon={Download} label={`Export: ${title}`}>
      <Formats id={id} />
    </Popover>
  );
});
