import { useMemo, useState } from 'react';
import type { Picture } from '../../core/picture.ts';
import { extent } from '../../core/vector.ts';
import { SCAN_ANGLES } from '../../experiment/story.ts';
import { sinogramFigure } from '../../state/story/figures.ts';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';
import { Beam } from './Beam.tsx';
import { Figure } from './Figure.tsx';
import { StopSlider } from './StopSlider.tsx';
import { Tile } from './Tile.tsx';
import { useLiveFigure } from './useLiveFigure.ts';

const rowOf = ({ width, values }: Picture, row: number) =>
  values.subarray(row * width, (row + 1) * width);

export function SinogramFigure() {
  const { shown, frame } = useLiveFigure(sinogramFigure);
  const [angle, setAngle] = useState(SCAN_ANGLES.initial);
  const { phantom, sinogram } = shown?.result ?? {};
  const peak = useMemo(() => (sinogram ? extent(sinogram.values)[1] : 1), [sinogram]);
  const views = SCAN_ANGLES.values.length;
  return (
    <Figure
      {...frame}
      title="A scan makes a sinogram"
      text={
        <>
          The <Term id="projector">projector</Term> <Formula tex="R" /> adds up the image{' '}
          <Formula tex="x" /> along each ray, and the sums at one angle make one{' '}
          <Term id="view">view</Term>. Turn the beam, and the views stack up row by row into the{' '}
          <Term id="sinogram">sinogram</Term> <Formula tex="z = Rx" /> that a scanner measures.
        </>
      }
    >
      <Tile
        className="story-scanner"
        title={
          <>
            A <Term id="phantom">phantom</Term> in the beam
          </>
        }
        note={`The curve is its view at ${angle}°`}
        label={`Rays cross a head phantom at ${angle}°, and a curve shows their sums`}
        picture={phantom}
      >
        {sinogram && <Beam angleDeg={angle} view={rowOf(sinogram, angle)} peak={peak} />}
      </Tile>
      <Tile
        title="Its sinogram"
        note={`${angle + 1} of ${views} views`}
        label={`The sinogram, filled from 0° down to ${angle}°`}
        picture={sinogram}
        window={[0, peak]}
      >
        {sinogram && (
          <div className="story-unscanned" style={{ top: `${(100 * (angle + 1)) / views}%` }} />
        )}
      </Tile>
      <StopSlider
        label="Angle of the beam"
        hint="Half a turn sees the object along every direction."
        stops={SCAN_ANGLES}
        value={angle}
        suffix="°"
        onChange={setAngle}
      />
    </Figure>
  );
}
