import { Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { lazy } from 'react';
import { isVolume } from '../../core/volume/geometry.ts';
import { setComparing, useExperiment } from '../../state/experiment.ts';
import { geometryOf, useResults } from '../../state/results.ts';
import { fillWidth, showWhole, stopFilling, useView, zoomBy } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { ColourBar } from '../panels/ColourBar.tsx';
import { useImageScale } from '../panels/imageScale.ts';
import { Guarded } from '../recovery/Guarded.tsx';

const CutBar = lazy(() => import('../cut/CutBar.tsx'));

export type Layout = 'single' | 'beside' | 'wipe';

export function useLayout(): Layout {
  const single = useExperiment((state) => state.single);
  const wiping = useView((state) => state.wipe !== undefined);
  return single ? 'single' : wiping ? 'wipe' : 'beside';
}

function changeLayout(from: Layout, to: Layout): void {
  if (to === from) return;
  if (to === 'wipe') fillWidth();
  else stopFilling();
  useView.setState({ wipe: to === 'wipe' ? 0.5 : undefined });
  setComparing(to !== 'single');
}

export function Toolbar() {
  const layout = useLayout();
  const measured = useExperiment(({ source }) => source.kind === 'measured');
  const zoom = useView((state) => state.viewports.image.zoom);
  const geometry = useResults(({ acquisition }) => acquisition && geometryOf(acquisition));
  return (
    <div className="toolbar row wrap">
      <Segments
        label="Layout"
        hint="Show two runs beside each other, or in one frame with a divider"
        value={layout}
        options={
          measured || layout === 'single'
            ? { single: 'Before and after', beside: 'Compare', wipe: 'Wipe' }
            : { beside: 'Side by side', wipe: 'Wipe' }
        }
        onChange={(next) => changeLayout(layout, next)}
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
      <WindowButton />
      <Guarded name="the choice of plane">
        {geometry && isVolume(geometry) && <CutBar geometry={geometry} />}
      </Guarded>
    </div>
  );
}

function WindowButton() {
  return (
    <button
      type="button"
      className="window"
      title="Change the window and the colours, on the histogram"
      onClick={() => useView.setState({ tab: 'histogram' })}
    >
      <span className="visually-hidden">Window and colours</span>
      <ColourBar {...useImageScale()} />
    </button>
  );
}
