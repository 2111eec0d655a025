import { lineProfile } from '../../core/metrics/lineProfile.ts';
import type { Acquisition } from '../../live/acquisition.ts';
import { useResults } from '../../state/results.ts';
import { pixelAt, useView } from '../../state/view.ts';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';
import { bySide } from './curveCharts.ts';

export function Profile() {
  const runs = useResults((state) => state.runs);
  const acquisition = useResults((state) => state.acquisition);
  const ends = useView((state) => state.profile);
  function along(
    {
      prepared: {
        scan: { geometry },
      },
    }: Acquisition,
    image: Float32Array,
  ) {
    const [from, to] = ends.map((spot) => pixelAt(spot, geometry));
    const { distance, values } = lineProfile(image, geometry.width, geometry.height, from, to);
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
