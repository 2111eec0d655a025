import './studio.css';
import { useView } from '../../state/view.ts';
import { Charts } from '../charts/Charts.tsx';
import { TAB_ROWS } from '../charts/tabs.ts';
import { Comparison } from '../compare/Comparison.tsx';
import { Metrics } from '../compare/Metrics.tsx';
import { SmallPanels } from '../panels/SmallPanels.tsx';
import { Guarded } from '../recovery/Guarded.tsx';
import { useDrawer } from '../settings/drawer.ts';
import { Settings } from '../settings/Settings.tsx';
import { Cautions } from './Cautions.tsx';
import { OneByOne } from './OneByOne.tsx';

export function Studio() {
  const { open } = useDrawer();
  const tall = useView((state) => TAB_ROWS[state.tab].tall);
  return (
    <main className="studio" data-settings={open} data-tall-tab={tall}>
      <OneByOne>
        <Guarded name="the reconstructions" className="comparison">
          <Comparison />
        </Guarded>
        <div className="evidence-column">
          <OneByOne>
            {/* First, so that the tabs stay under the pointer when one takes the pictures' room. */}
            <Guarded name="the plots">
              <Cautions />
              <Charts />
            </Guarded>
            <Guarded name="the small pictures">
              <SmallPanels />
            </Guarded>
            <Guarded name="the figures">
              <Metrics />
            </Guarded>
          </OneByOne>
        </div>
        <Guarded name="the settings" className="settings">
          <Settings />
        </Guarded>
      </OneByOne>
    </main>
  );
}
