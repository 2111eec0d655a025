import { lineProfile } from '../../core/metrics/lineProfile.ts';
import type { Scene } from '../../experiment/live/scene.ts';
import { useResults } from '../../state/results.ts';
import { pixelAt, useView } from '../../state/view.ts';
import type { Series } from '../plots/chart.ts';
import { Plot } from '../plots/Plot.tsx';
import { bySide } from './curveCharts.ts';

export function Profile() {
  const runs = useResults((state) => state.runs);
  const scene = useResults((state) => state.scene);
  const ends = useView((state) => state.profile);
  function along(
    {
      subject: {
        scan: { geometry },
      },
    }: Scene,
    image: Float32Array,
  ) {
    const [from, to] = ends.map((spot) => pixelAt(spot, geometry));
    const { distance, values } = lineProfile(image, geometry.width, geometry.height, from, to);
    return { x: distance, y: values, dash: undefined };
  }
  const truth = scene?.subject.scan.truth;
  const series: Series[] = bySide(runs, (run) => along(run.scene, run.image));
  if (truth)
    series.unshift({ name: 'Phantom', colour: 'neutral', ...along(scene, truth), dash: 'dot' });
  return (
    <div className="captioned">
      <div className="plots">
        <Plot chart={{ title: 'Line profile', xTitle: 'distance from the ring, px', series }} />
      </div>
      <p className="hint">Drag on any image to draw the line; hold Shift to pan.</p>
    </div>
  );
}
