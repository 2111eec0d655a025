import type { ImageFormat } from '../../export/encode.ts';
import { pixelsOf } from '../panels/colours.ts';
import { flatten } from '../panels/layer.ts';
import { panelOf, type PanelId } from '../panels/panels.ts';
import { cropped, isWhole, partOf, type Crop } from './crop.ts';
import { download, encodePixels } from './download.ts';
import { panelName } from './panelName.ts';
import { sliceName, titleFor, type Snapshot } from './snapshot.ts';

export function savePanel(snapshot: Snapshot, id: PanelId, format: ImageFormat, crop: Crop) {
  const { acquisition, runs, experiment, view } = snapshot;
  const panel = panelOf(id, acquisition, runs, view);
  const { layer: whole, space, window, colours } = panel;
  const name = panelName(panel, experiment);
  if (!whole) throw new Error(`“${name}” has no picture yet.`);
  const layer = cropped(whole, partOf(whole, space, crop, view));
  const deep = format === 'png16';
  const kind = deep ? '16 bit' : isWhole(layer, whole) ? undefined : 'detail';
  const title = titleFor(experiment.source, sliceName(snapshot), name, kind);
  const notes = { window, experiment };
  return download(title, deep ? 'png' : format, (worker) =>
    format === 'png' && colours !== 'grey'
      ? encodePixels(worker, pixelsOf(layer, window, colours), notes)
      : worker.call('encodePicture', { picture: flatten(layer), format, ...notes }),
  );
}
