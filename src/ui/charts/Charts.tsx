import './charts.css';
import { useEffect, type KeyboardEvent, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useExperiment } from '../../state/experiment.ts';
import { useView, type Tab } from '../../state/view.ts';
import { CentreTab } from '../centre/CentreTab.tsx';
import { HistogramTab } from '../histogram/HistogramTab.tsx';
import { MapTab } from '../map/MapTab.tsx';
import { Guarded } from '../recovery/Guarded.tsx';
import { Sweep } from '../sweep/Sweep.tsx';
import { Verdicts } from '../verdict/Verdicts.tsx';
import { Curves } from './Curves.tsx';
import { PixelProbe } from './PixelProbe.tsx';
import { Profile } from './Profile.tsx';
import { TAB_ROWS, tabsFor } from './tabs.ts';

const CONTENTS: Record<Tab, ReactNode> = {
  curves: <Curves kind="curves" />,
  convergence: <Curves kind="convergence" />,
  verdict: <Verdicts />,
  histogram: <HistogramTab />,
  centre: <CentreTab />,
  profile: <Profile />,
  pixel: <PixelProbe />,
  sweep: <Sweep />,
  map: <MapTab />,
};

export function Charts() {
  const tab = useView((state) => state.tab);
  const tabs = useExperiment(useShallow(tabsFor));
  const applies = tabs.includes(tab);
  useEffect(() => void (applies || useView.setState({ tab: 'curves' })), [applies, tab]);

  function onKeyDown({ key }: KeyboardEvent): void {
    const move = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? tabs.length - 1 : 0;
    if (!move) return;
    const next = tabs[(tabs.indexOf(tab) + move) % tabs.length];
    useView.setState({ tab: next });
    document.getElementById(`tab-${next}`)?.focus();
  }
  return (
    <section className="charts card" aria-label="Plots">
      <div role="tablist" aria-label="Plots" className="row wrap">
        {tabs.map((id) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            title={TAB_ROWS[id].hint}
            aria-selected={id === tab}
            aria-controls="tab-panel"
            tabIndex={id === tab ? 0 : -1}
            onKeyDown={onKeyDown}
            onClick={() => useView.setState({ tab: id })}
          >
            {TAB_ROWS[id].name}
          </button>
        ))}
      </div>
      <div id="tab-panel" role="tabpanel" aria-labelledby={`tab-${tab}`}>
        <Guarded key={tab} name={`the tab “${TAB_ROWS[tab].name}”`}>
          {applies && CONTENTS[tab]}
        </Guarded>
      </div>
    </section>
  );
}
