import { same, setExperiment, useExperiment } from '../../state/experiment.ts';
import { useSweep } from '../../state/sweep.ts';
import { useView } from '../../state/view.ts';
import { differOnlyIn } from '../../study/sweepPlan.ts';
import { useImageScale } from '../panels/imageScale.ts';
import { Raster } from '../panels/Raster.tsx';
import { Plot } from '../plots/Plot.tsx';
import { AXES, hasDiverged, sweepCharts } from './sweepCharts.ts';
import { EARLIER_SETTINGS } from './SweepControls.tsx';

export function SweepResults() {
  const of = useSweep((state) => state.of);
  const points = useSweep((state) => state.points);
  const experiment = useExperiment();
  const { window, colours } = useImageScale();
  const manual = useView((state) => state.windows.image);
  if (!of || points.length === 0) {
    return (
      <p className="hint">
        Reconstructs the scan for each value, in the background. Click a result to adopt its value.
      </p>
    );
  }

  const { parameter } = of.plan;
  // A sweep of the binning fixes the image's size, so its points differ from where it started.
  const current = [of, points[0]].some((one) =>
    differOnlyIn([parameter], one.experiment, experiment),
  );
  return (
    <div className="sweep-results">
      <div className="strip">
        {points.map((point) => (
          <button
            key={point.value}
            type="button"
            aria-label={`Adopt ${AXES[parameter]} = ${point.value}${hasDiverged(point) ? ', diverged' : ''}`}
            aria-pressed={same(point.experiment, experiment)}
            title="Adopt this value."
            onClick={() => setExperiment(point.experiment)}
          >
            {point.sides.map(({ thumbnail }, i) => (
              <Raster
                key={i}
                className={`side-${i}`}
                layer={thumbnail}
                window={point.peak && !manual ? [0, point.peak] : window}
                colours={colours}
              />
            ))}
            <span>
              {point.value} {hasDiverged(point) && <small>diverged</small>}
            </span>
          </button>
        ))}
        {!current && <p className="hint">{EARLIER_SETTINGS}</p>}
      </div>
      <div className="plots">
        {sweepCharts(points, of.plan).map((chart) => (
          <Plot key={chart.title} chart={chart} />
        ))}
      </div>
    </div>
  );
}
