import './charts.css';
import type { KeyboardEvent } from 'react';
import { useView, type Tab } from '../../state/view.ts';
import { Segments } from '../controls/Choice.tsx';
import { CentreTab } from '../centre/CentreTab.tsx';
import { HistogramTab } from '../histogram/HistogramTab.tsx';
import { MapTab } from '../map/MapTab.tsx';
import { Sweep } from '../sweep/Sweep.tsx';
import { Verdicts } from '../verdict/Verdicts.tsx';
import { Curves } from './Curves.tsx';
import { PixelProbe } from './PixelProbe.tsx';
import { Profile } from './Profile.tsx';

const TABS: [Tab, name: string, hint: string][] = [
  ['curves', 'Curves', 'Error and objective as the runs go'],
  ['convergence', 'Convergence', 'The duality gap and the fixed-point residual'],
  ['verdict', 'Verdict', 'Is the backprojector safe, and why'],
  ['histogram', 'Histogram', 'The window, the colour map, and the values in a region'],
  ['centre', 'Centre', 'The slice at several trial centres of rotation'],
  ['profile', 'Profile', 'Values along a line that you drag on an image'],
  ['pixel', 'Pixel', 'How a backprojector differs from the adjoint at the pixel you click'],
  ['sweep', 'Sweep', 'Try a range of λ, views, noise or bin size'],
  ['map', 'Map', 'Bias and stability over λ and views'],
];

function onKeyDown(event: KeyboardEvent): void {
  const move = event.key === 'ArrowRight' ? 1 : event.key === 'ArrowLeft' ? TABS.length - 1 : 0;
  if (!move) return;
  const [next] =
    TABS[(TABS.findIndex(([tab]) => tab === useView.getState().tab) + move) % TABS.length];
  useView.setState({ tab: next });
  document.getElementById(`tab-${next}`)?.focus();
}

export function Charts() {
  const tab = useView((state) => state.tab);
  const curves = tab === 'curves' || tab === 'convergence';
  return (
    <section className="charts card" aria-label="Plots">
      <div className="row wrap tab-row">
        <div role="tablist" aria-label="Plots" className="row wrap grow">
          {TABS.map(([id, name, hint]) => (
            <button
              key={id}
              id={`tab-${id}`}
              type="button"
              role="tab"
              title={hint}
              aria-selected={id === tab}
              aria-controls="tab-panel"
              tabIndex={id === tab ? 0 : -1}
              onKeyDown={onKeyDown}
              onClick={() => useView.setState({ tab: id })}
            >
              {name}
            </button>
          ))}
        </div>
        {curves && <Axes />}
      </div>
      <div id="tab-panel" role="tabpanel" aria-labelledby={`tab-${tab}`}>
        {curves && <Curves kind={tab} />}
        {tab === 'verdict' && <Verdicts />}
        {tab === 'histogram' && <HistogramTab />}
        {tab === 'centre' && <CentreTab />}
        {tab === 'profile' && <Profile />}
        {tab === 'pixel' && <PixelProbe />}
        {tab === 'sweep' && <Sweep />}
        {tab === 'map' && <MapTab />}
      </div>
    </section>
  );
}

function Axes() {
  const xAxis = useView((state) => state.xAxis);
  const yAxis = useView((state) => state.yAxis);
  return (
    <div className="row">
      <Segments
        label="Horizontal axis"
        hint="Plot against iterations, or against the time spent on them"
        value={xAxis}
        options={{ iteration: 'Iteration', seconds: 'Time' }}
        onChange={(next) => useView.setState({ xAxis: next })}
      />
      <Segments
        label="Vertical axis"
        hint="A linear or a logarithmic scale"
        value={yAxis}
        options={{ linear: 'Linear', log: 'Log' }}
        onChange={(next) => useView.setState({ yAxis: next })}
      />
    </div>
  );
}
