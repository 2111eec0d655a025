import { Download } from 'lucide-react';
import { memo } from 'react';
import { isVolume } from '../../core/volume/geometry.ts';
import type { ImageFormat } from '../../export/encode.ts';
import { geometryOf, shownExperiment, useResults } from '../../state/results.ts';
import { Action, Popover } from '../controls/Popover.tsx';
import { pixelsOf } from '../panels/colours.ts';
import { flatten } from '../panels/layer.ts';
import { panelOf, type PanelId } from '../panels/panels.ts';
import { download, encodePixels } from './download.ts';

function save(id: PanelId, format: ImageFormat): void {
  const { acquisition, runs } = useResults.getState();
  const { title, layer, window, colours } = panelOf(id, acquisition, runs);
  const notes = { window, experiment: shownExperiment() };
  const deep = format === 'png16';
  void download(deep ? `${title} 16 bit` : title, deep ? 'png' : format, (worker) => {
    if (!layer) throw new Error(`${title} has no picture yet.`);
    if (format === 'png' && colours !== 'grey')
      return encodePixels(worker, pixelsOf(layer, window, colours), notes);
    return worker.call('encodePicture', { picture: flatten(layer), format, ...notes });
  });
}

function OnePlane() {
  const volume = useResults(({ acquisition }) => acquisition && isVolume(geometryOf(acquisition)));
  return (
    volume && (
      <p className="hint">These hold the plane that is shown. “Volumes” saves a whole result.</p>
    )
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
      <OnePlane />
      <Action
        label="PNG"
        hint="As shown, at its own resolution. Dropping it here restores the experiment."
        run={() => save(id, 'png')}
      />
      <Action
        label="16-bit PNG"
        hint="65,536 greys over the window, with the experiment too."
        run={() => save(id, 'png16')}
      />
      <Action label="TIFF" hint="The exact values, as float32." run={() => save(id, 'tif')} />
      <Action label="NPY" hint="The exact values, for NumPy." run={() => save(id, 'npy')} />
    </Popover>
  );
});
