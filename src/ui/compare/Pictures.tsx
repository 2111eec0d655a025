/** The large pictures, in each layout. */
import { useExperiment, type SideIndex } from '../../state/experiment.ts';
import { isCurrent, useMeasured, useResults } from '../../state/results.ts';
import { useView } from '../../state/view.ts';
import { usePanel, type Panel } from '../panels/panels.ts';
import { Viewer } from '../panels/Viewer.tsx';

const AWAITED = 'FBP, until the first iteration';

/** Whether the side still shows the answer to earlier settings. */
function useOutdated(index: SideIndex): boolean {
  const run = useResults((state) => state.runs[index]);
  return useExperiment((experiment) => run !== undefined && !isCurrent(run, index, experiment));
}

export function Reconstruction({ index }: { index: SideIndex }) {
  const panel = usePanel(index === 0 ? 'left' : 'right');
  const fbp = usePanel('fbp');
  const outdated = useOutdated(index);
  const measured = useMeasured();
  // A large scan may take seconds to its first iterate.
  if (!panel.layer && fbp.layer) return <StandIn fbp={fbp} />;
  return (
    <div className="picture" data-outdated={outdated}>
      <Viewer panel={panel} fill ruled={measured} />
    </div>
  );
}

function StandIn({ fbp }: { fbp: Panel }) {
  return (
    <div className="picture">
      <Viewer panel={fbp} fill ruled>
        <span className="tag before">{AWAITED}</span>
      </Viewer>
    </div>
  );
}

export function BeforeAndAfter() {
  const [fbp, result] = [usePanel('fbp'), usePanel('left')];
  const outdated = useOutdated(0);
  if (!result.layer && fbp.layer) return <StandIn fbp={fbp} />;
  const tags = [`Before: ${fbp.title}`, `After: ${result.hint.replace(', exact adjoint', '')}`];
  return <Wipe panels={[fbp, result]} tags={tags} outdated={outdated} />;
}

export function BothInOne() {
  const panels = [usePanel('left'), usePanel('right')];
  const fbp = usePanel('fbp');
  const outdated = [useOutdated(0), useOutdated(1)].includes(true);
  if (!panels[0].layer && !panels[1].layer && fbp.layer) return <StandIn fbp={fbp} />;
  return <Wipe panels={panels} tags={panels.map(({ hint }) => hint)} outdated={outdated} />;
}

function Wipe({ panels, tags, outdated }: { panels: Panel[]; tags: string[]; outdated: boolean }) {
  const from = useView((state) => state.wipe ?? 0.5);
  const measured = useMeasured();
  return (
    <div className="picture wipe" data-outdated={outdated}>
      <Viewer panel={panels[0]} over={{ panel: panels[1], from }} fill ruled={measured}>
        {panels[0].layer && from > 0 && <span className="tag before">{tags[0]}</span>}
        {panels[1].layer && from < 1 && <span className="tag after">{tags[1]}</span>}
        <span className="divider" style={{ left: `${100 * from}%` }} />
        <input
          type="range"
          aria-label="Wipe position"
          title="Moves the divider between the two pictures"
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
