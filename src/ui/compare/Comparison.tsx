import './compare.css';
import './wipe.css';
import { useShallow } from 'zustand/react/shallow';
import { activeSides } from '../../experiment/experiment.ts';
import { useExperiment } from '../../state/experiment.ts';
import { Sliders } from '../settings/Sliders.tsx';
import { BeforeAndAfter, BothInOne, Reconstruction } from './Pictures.tsx';
import { Lead, Outcome } from './Sentences.tsx';
import { SideHead } from './SideHead.tsx';
import { SideStatus } from './SideStatus.tsx';
import { Toolbar, useLayout } from './Toolbar.tsx';

export function Comparison() {
  const layout = useLayout();
  const sides = useExperiment(useShallow(activeSides));
  return (
    <section className="comparison card" data-layout={layout} aria-label="Reconstructions">
      <Lead />
      <Toolbar />
      <div className="sides heads">
        {sides.map((index) => (
          <SideHead key={index} index={index} />
        ))}
      </div>
      <div className="sides pictures">
        {layout === 'single' && <BeforeAndAfter />}
        {layout === 'wipe' && <BothInOne />}
        {layout === 'beside' && sides.map((index) => <Reconstruction key={index} index={index} />)}
      </div>
      <div className="sides statuses">
        {sides.map((index) => (
          <SideStatus key={index} index={index} />
        ))}
      </div>
      <Outcome />
      <Sliders />
    </section>
  );
}
