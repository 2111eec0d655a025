import './smallPanels.css';
import { ChevronLeft, ChevronRight, Maximize2 } from 'lucide-react';
import { useState } from 'react';
import { BACKEND_NAMES } from '../../backends/names.ts';
import { planeOf } from '../../core/volume/geometry.ts';
import { useExperiment } from '../../state/experiment.ts';
import { geometryOf, useMeasured, useResults } from '../../state/results.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { PanelExport } from '../export/PanelExport.tsx';
import { digits } from '../format.ts';
import { GeometryDrawing } from '../geometry/GeometryDrawing.tsx';
import type { TermId } from '../terms/glossary.ts';
import { Term } from '../terms/Term.tsx';
import { ColourBar, WindowEditor } from './ColourBar.tsx';
import { usePanel, type PanelId } from './panels.ts';
import { Viewer } from './Viewer.tsx';

type Tile = PanelId | 'geometry';

const ROW = 3;
const TERMS: Partial<Record<PanelId, TermId>> = {
  phantom: 'phantom',
  sinogram: 'sinogram',
  fbp: 'fbp',
};

/** A measured scan has no truth, and a single run no difference; its FBP is in the large picture. */
function tilesOf(measured: boolean, single?: boolean): Tile[] {
  const object = measured ? 'geometry' : 'phantom';
  if (single) return [object, 'sinogram', 'left-error'];
  return [object, 'sinogram', 'difference', 'fbp', 'left-error', 'right-error'];
}

export function SmallPanels() {
  const acquisition = useResults((state) => state.acquisition);
  const tiles = tilesOf(
    useMeasured(),
    useExperiment((state) => state.single),
  );
  const [enlarged, setEnlarged] = useState<PanelId>();
  const [turned, setTurned] = useState(false);
  const turns = tiles.length > ROW;
  const notes: Partial<Record<Tile, string>> = {
    sinogram: acquisition?.projectedWith && BACKEND_NAMES[acquisition.projectedWith],
    fbp: acquisition?.fbpError === undefined ? undefined : `error ${digits(acquisition.fbpError)}`,
    difference: 'right − left',
  };
  return (
    <section className="small-panels card" aria-label="Data and errors">
      {tiles.map((id, i) => (
        <figure
          key={id}
          className={turns && i < ROW === turned ? 'small-panel turned-away' : 'small-panel'}
        >
          {id === 'geometry' ? (
            <>
              <figcaption className="row">Geometry</figcaption>
              {acquisition && <GeometryDrawing geometry={planeOf(geometryOf(acquisition))} />}
            </>
          ) : (
            <SmallPanel id={id} note={notes[id]} enlarge={() => setEnlarged(id)} />
          )}
        </figure>
      ))}
      {turns && (
        <IconButton
          className="turn"
          icon={turned ? ChevronLeft : ChevronRight}
          label="Other pictures"
          hint={
            turned
              ? 'The object, its sinogram and the difference'
              : 'The FBP, and each run’s error or residual'
          }
          onClick={() => setTurned(!turned)}
        />
      )}
      {enlarged && <Enlarged id={enlarged} close={() => setEnlarged(undefined)} />}
    </section>
  );
}

function SmallPanel({ id, note, enlarge }: { id: PanelId; note?: string; enlarge(): void }) {
  const panel = usePanel(id);
  const noted = panel.note ?? note;
  const side = id === 'left-error' ? 'side-0 sided' : id === 'right-error' ? 'side-1 sided' : '';
  const term = TERMS[id];
  return (
    <>
      <figcaption className="row">
        <span className={`grow ${side}`} title={term ? undefined : panel.hint}>
          {term ? <Term id={term}>{panel.title}</Term> : panel.title}
        </span>
        <PanelExport id={id} title={panel.title} />
        <IconButton icon={Maximize2} label={`Enlarge: ${panel.title}`} onClick={enlarge} />
      </figcaption>
      <Viewer panel={panel}>{noted && <span className="note">{noted}</span>}</Viewer>
      <ColourBar {...panel} />
    </>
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
