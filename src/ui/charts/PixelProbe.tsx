import { useMemo } from 'react';
import type { Model } from '../../core/models/model.ts';
import { probeMatrices, probePixel } from '../../core/operators/pixelTaps.ts';
import { total } from '../../core/vector.ts';
import { isVolume, planeOf, type AnyGeometry } from '../../core/volume/geometry.ts';
import { backprojectorName } from '../../experiment/names.ts';
import type { PreparedScan } from '../../reconstruction/preparedScan.ts';
import { isMismatched, type Side } from '../../reconstruction/settings.ts';
import { SIDES, useExperiment } from '../../state/experiment.ts';
import { useResults } from '../../state/results.ts';
import { pixelAt, useView, type Spot } from '../../state/view.ts';
import { digits } from '../format.ts';
import type { Chart, Series } from '../plots/chart.ts';
import { Legend } from '../plots/Legend.tsx';
import { Plot } from '../plots/Plot.tsx';

export function PixelProbe() {
  const source = useExperiment((state) => state.source);
  // An earlier scan may lack the matrices that the sides now use.
  const prepared = useResults(({ acquisition }) =>
    acquisition && Boolean(acquisition.prepared.matrices) === Boolean(source.matrices)
      ? acquisition.prepared
      : undefined,
  );
  const sides = useExperiment((state) => state.sides);
  const model = useExperiment((state) => state.model);
  const spot = useView((state) => state.probe);
  const found = useMemo(
    () => prepared && !isVolume(prepared.scan.geometry) && compare(prepared, model, sides, spot),
    [prepared, model, sides, spot],
  );
  if (!prepared) return null;
  if (isVolume(prepared.scan.geometry))
    return (
      <p className="hint">
        This draws the weights of a pixel, and not of a voxel. Under Settings › Geometry, choose a
        fan to see those of the source’s plane.
      </p>
    );
  if (!found)
    return (
      <p className="hint">
        Both sides use the exact adjoint. Choose another backprojector for one of them, then click a
        pixel.
      </p>
    );
  return (
    <div className="captioned">
      <div className="plots">
        {found.charts.map((chart) => (
          <Plot key={chart.xTitle} chart={chart} legend={false} />
        ))}
      </div>
      <div className="under-plots">
        <Legend series={found.charts[0].series} />
      </div>
      <p className="hint">{found.caption} Click any pixel.</p>
    </div>
  );
}

function compare(
  { scan, matrices }: PreparedScan<AnyGeometry>,
  model: Model,
  sides: Side[],
  spot: Spot,
) {
  const geometry = planeOf(scan.geometry);
  const [column, row] = pixelAt(spot, geometry);
  const mismatched = SIDES.filter((i) => isMismatched(sides[i], model));
  const names = sides.map((side) => backprojectorName(side, model));
  const probes = mismatched
    .filter((i) => i === mismatched[0] || names[0] !== names[1])
    .map((colour) => {
      const { backprojector, blend } = sides[colour];
      return {
        colour,
        name: names[colour],
        ...(matrices
          ? probeMatrices(geometry, matrices, column, row, blend)
          : probePixel(geometry, backprojector, column, row, model.projector, blend)),
      };
    });
  if (probes.length === 0) return undefined;

  const { views } = probes[0];
  const worst = views.reduce(
    (best, view, i) => (view.mismatch > views[best].mismatch ? i : best),
    0,
  );
  const angles = views.map(({ angleDeg }) => angleDeg);
  const adjoint = { name: 'exact adjoint', colour: 'neutral' } as const;
  const sums: Series[] = [
    { ...adjoint, x: angles, y: views.map(({ exact }) => total(exact)) },
    ...probes.map(({ name, colour, views: own }) => ({
      name,
      colour,
      x: angles,
      y: own.map(({ chosen }) => total(chosen)),
    })),
  ];
  const taps: Series[] = [
    { ...adjoint, x: views[worst].bins, y: views[worst].exact, style: 'bars' },
    ...probes.map(({ name, colour, views: own }): Series => ({
      name,
      colour,
      x: own[worst].bins,
      y: own[worst].chosen,
      style: 'bars',
    })),
  ];
  const charts: Chart[] = [
    { title: 'Weight of each view', xTitle: 'angle, degrees', series: sums },
    { title: `Worst view, ${digits(angles[worst])}°`, xTitle: 'bin', series: taps },
  ];
  const amounts = probes
    .map(({ name, relativeMismatch }) => `${digits(100 * relativeMismatch, 2)}% (${name})`)
    .join(' and ');
  return {
    charts,
    caption: `At pixel (${column}, ${row}) the weights differ from the exact adjoint’s by ${amounts}.`,
  };
}
