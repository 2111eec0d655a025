import './compare.css';
import { Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { isVolume } from '../../core/volume/geometry.ts';
import { SIDES, useExperiment, type SideIndex } from '../../state/experiment.ts';
import { geometryOf, isCurrent, useMeasured, useResults } from '../../state/results.ts';
import { showWhole, useView, zoomBy } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { WindowEditor } from '../panels/ColourBar.tsx';
import { usePanel } from '../panels/panels.ts';
import { Viewer } from '../panels/Viewer.tsx';
import { SideHead } from './SideHead.tsx';
import { SideStatus } from './SideStatus.tsx';

const CutBar = lazy(() => import('../cut/CutBar.tsx'));

export function Comparison() {
  const wiping = useView((state) => state.wipe !== undefined);
  return (
    <section className="comparison card" aria-label="Reconstructions">
      <Toolbar wiping={wiping} />
      {SIDES.map((index) => (
        <SideHead key={index} index={index} />
      ))}
      {wiping ? <Wipe /> : SIDES.map((index) => <Reconstruction key={index} index={index} />)}
      {SIDES.map((index) => (
        <SideStatus key={index} index={index} />
      ))}
    </section>
  );
}

function Toolbar({ wiping }: { wiping: boolean }) {
  const zoom = useView((state) => state.viewports.image.zoom);
  const manual = useView((state) => state.windows.image);
  const automatic = useResults((state) => state.acquisition?.imageWindow ?? state.glimpse?.window);
  const geometry = useResults(({ acquisition }) => acquisition && geometryOf(acquisition));
  return (
    <div className="toolbar row wrap">
      <Segments
        label="Layout"
        hint="Show the two results beside each other, or in one frame with a divider"
        value={wiping ? 'wipe' : 'beside'}
        options={{ beside: 'Side by side', wipe: 'Wipe' }}
        onChange={(layout) => useView.setState({ wipe: layout === 'wipe' ? 0.5 : undefined })}
      />
      <div className="row zoom grow">
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoomBy('image', 0.5)} />
        <span className="muted">{zoom.toFixed(1)}×</span>
        <IconButton
          icon={ZoomIn}
          label="Zoom in"
          hint="Zoom in; or use the wheel, and drag to pan"
          onClick={() => zoomBy('image', 2)}
        />
        <IconButton icon={Scan} label="Show the whole image" onClick={showWhole} />
      </div>
      <WindowEditor scale="image" colours="grey" window={manual ?? automatic ?? [0, 1]} />
      <Suspense>{geometry && isVolume(geometry) && <CutBar geometry={geometry} />}</Suspense>
    </div>
  );
}

/** Whether the side still shows the answer to earlier settings. */
function useOutdated(index: SideIndex): boolean {
  const run = useResults((state) => state.runs[index]);
  return useExperiment((experiment) => !isCurrent(run, index, experiment));
}

function Reconstruction({ index }: { index: SideIndex }) {
  const panel = usePanel(index === 0 ? 'left' : 'right');
  const fbp = usePanel('fbp');
  const outdated = useOutdated(index);
  // A measured scan may take seconds to its first iterate.
  if (useMeasured() && !panel.layer && fbp.layer) {
    return (
      <div className="picture">
        <Viewer key="fbp" panel={fbp}>
          <span className="note">FBP, until the first iteration</span>
        </Viewer>
      </div>
    );
  }
  return (
    <div className="picture" data-outdated={outdated}>
      <Viewer panel={panel} />
    </div>
  );
}

function Wipe() {
  const from = useView((state) => state.wipe ?? 0.5);
  const outdated = [useOutdated(0), useOutdated(1)].includes(true);
  return (
    <div className="picture wipe" data-outdated={outdated}>
      <Viewer panel={usePanel('left')} over={{ panel: usePanel('right'), from }}>
        <span className="divider" style={{ left: `${100 * from}%` }} />
        <input
          type="range"
          aria-label="Wipe position"
          title="The left run is left of the divider"
          min={0}
          max={1}
          step={0.005}
          value={from}
          onChange={(event) => useView.setState({ wipe: event.target.valueAsNumber })}
        />
      </Viewer>
    </div>
  );
}
