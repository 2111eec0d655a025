import { lineProfile } from '../../core/metrics/lineProfile.ts';
import { imageCut } from '../../core/volume/cut.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { geometryOf, useResults } from '../../state/results.ts';
import { pixelAt, useView } from '../../state/view.ts';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';
import { bySide } from './curveCharts.ts';

export function Profile() {
  const runs = useResults((state) => state.runs);
  const acquisition = useResults((state) => state.acquisition);
  const ends = useView((state) => state.profile);
  const cut = useView((state) => state.cut);
  function along(of: Acquisition, image: Float32Array) {
    const shown = imageCut(geometryOf(of), image, cut);
    const [from, to] = ends.map((spot) => pixelAt(spot, shown));
    const { distance, values } = lineProfile(shown.values, shown.width, shown.height, from, to);
    return { x: distance, y: values, dash: undefined };
  }
  const truth = acquisition?.prepared.scan.truth;
  const series: Series[] = bySide(runs, (run) => along(run.acquisition, run.image));
  if (truth)
    series.unshift({
      name: 'Phantom',
      colour: 'neutral',
      ...along(acquisition, truth),
      dash: 'dot',
    });
  return (
    <div className="captioned">
      <div className="plots">
        <Plot chart={{ title: 'Line profile', xTitle: 'distance from the ring, px', series }} />
      </div>
      <p className="hint">Drag on any image to draw the line; hold Shift to pan.</p>
    </div>
  );
}
