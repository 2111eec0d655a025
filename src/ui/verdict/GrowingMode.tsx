import { useMemo } from 'react';
import { extent } from '../../core/vector.ts';
import { imageCut, sliceThroughPeak } from '../../core/volume/cut.ts';
import { depthOf } from '../../core/volume/geometry.ts';
import { geometryOf, type RunResult } from '../../state/results.ts';
import { Raster } from '../panels/Raster.tsx';

/** `own` is for a mode of the run's own steps, and not of scalar ones. */
export function GrowingMode({
  run,
  mode,
  own,
}: {
  run: RunResult;
  mode: Float32Array;
  own: boolean;
}) {
  // A mode often lives in a few pixels, so the window is set by its peak.
  const reach = useMemo(() => Math.max(...extent(mode).map(Math.abs)) / 2 || 1, [mode]);
  const geometry = geometryOf(run.acquisition);
  const layer = useMemo(() => imageCut(geometry, mode, sliceThroughPeak(mode)), [geometry, mode]);
  return (
    <figure className="mode" aria-label="The growing mode">
      <Raster layer={layer} window={[-reach, reach]} colours="signed" />
      <figcaption className="hint">
        The growing mode{own ? '' : ', with scalar steps'}
        {depthOf(geometry) > 1 && ', in the slice of its peak'}
      </figcaption>
    </figure>
  );
}
