import { Maximize2 } from 'lucide-react';
import { useState } from 'react';
import { BACKEND_NAMES } from '../../backends/names.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import { geometryOf, useMeasured, useResults } from '../../state/results.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { PanelExport } from '../export/PanelExport.tsx';
import { digits } from '../format.ts';
import { GeometryDrawing } from '../geometry/GeometryDrawing.tsx';
import { ColourBar, WindowEditor } from './ColourBar.tsx';
import { usePanel, type PanelId } from './panels.ts';
import { Viewer } from './Viewer.tsx';

export function SmallPanels() {
  const acquisition = useResults((state) => state.acquisition);
  const measured = useMeasured();
  const [enlarged, setEnlarged] = useState<PanelId>();
  const small = (id: PanelId, note?: string) => (
    <SmallPanel id={id} note={note} enlarge={() => setEnlarged(id)} />
  );
  return (
    <section className="small-panels card" aria-label="Data and errors">
      {measured ? (
        <figure className="small-panel">
          <figcaption className="row">Geometry</figcaption>
          {acquisition && <GeometryDrawing geometry={planeOf(geometryOf(acquisition))} />}
        </figure>
      ) : (
        small('phantom')
      )}
      {small('sinogram', acquisition?.projectedWith && BACKEND_NAMES[acquisition.projectedWith])}
      {small(
        'fbp',
        acquisition?.fbpError === undefined ? undefined : `error ${digits(acquisition.fbpError)}`,
      )}
      {small('difference', 'right − left')}
      {small('left-error')}
      {small('right-error')}
      {enlarged && <Enlarged id={enlarged} close={() => setEnlarged(undefined)} />}
    </section>
  );
}

function SmallPanel({ id, note, enlarge }: { id: PanelId; note?: string; enlarge(): void }) {
  const panel = usePanel(id);
  const notes = [panel.note, note].filter(Boolean).join(', ');
  const side = id === 'left-error' ? 'side-0 sided' : id === 'right-error' ? 'side-1 sided' : '';
  return (
    <figure className="small-panel">
      <figcaption className="row">
        <span className={`grow ${side}`} title={panel.hint}>
          {panel.title}
        </span>
        <PanelExport id={id} title={panel.title} />
        <IconButton icon={Maximize2} label={`Enlarge: ${panel.title}`} onClick={enlarge} />
      </figcaption>
      <Viewer panel={panel}>{notes && <span className="note">{notes}</span>}</Viewer>
      <ColourBar {...panel} />
    </figure>
  );
}

function Enlarged({ id, close }: { id: PanelId; close(): void }) {
  const panel = usePanel(id);
  return (
    <Dialog title={panel.title} className="enlarged" onClose={close}>
      <Viewer panel={panel} />
      <div className="row wrap">
        <p className="hint grow">{panel.hint}</p>
        <WindowEditor {...panel} />
        <PanelExport id={id} title={panel.title} />
      </div>
    </Dialog>
  );
}
