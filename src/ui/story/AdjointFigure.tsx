import { useState } from 'react';
import { PIXEL_ANGLES } from '../../experiment/story.ts';
import { Formula } from '../terms/Formula.tsx';
import { Term } from '../terms/Term.tsx';
import { DotTest } from './DotTest.tsx';
import { Figure } from './Figure.tsx';
import { weightsAt } from './onePixel.ts';
import { PixelDrawing } from './PixelDrawing.tsx';
import { StopSlider } from './StopSlider.tsx';
import { Tile } from './Tile.tsx';

const MODELS = [
  { model: 'strip', name: 'Strips', symbol: 'R', weight: 'an area' },
  { model: 'line', name: 'Lines', symbol: 'V', weight: 'a length' },
] as const;

export function AdjointFigure() {
  const [angle, setAngle] = useState(PIXEL_ANGLES.initial);
  return (
    <Figure
      title="The adjoint uses the same weights"
      text={
        <>
          The <Term id="adjoint">adjoint</Term> <Formula tex="R^*" /> smears back with the very
          weights that <Formula tex="R" /> projects with, here the area that each strip covers of a
          pixel. A <Term id="backprojector">backprojector</Term> <Formula tex="V^*" /> that takes
          the lengths of thin lines instead is just as plausible, but it fails the test of an
          adjoint: <Formula tex="\langle Rx, z\rangle = \langle x, R^*z\rangle" /> for every{' '}
          <Formula tex="x" /> and <Formula tex="z." />
        </>
      }
    >
      {MODELS.map(({ model, name, symbol, weight }, side) => (
        <Tile
          key={model}
          className={`story-rays-in-pixel side-${side}`}
          title={
            <>
              <Term id={model}>{name}</Term>: <Formula tex={symbol} /> and{' '}
              <Formula tex={`${symbol}^*`} />
            </>
          }
          note={`A weight is ${weight}`}
          label={`${name} cross a pixel at ${angle}°, with the weights ${weightsAt(angle, model)
            .slice(1, -1)
            .map((value) => value.toFixed(2))
            .join(' and ')}`}
        >
          <PixelDrawing angleDeg={angle} model={model} />
        </Tile>
      ))}
      <DotTest angleDeg={angle} />
      <StopSlider
        label="Angle of the rays"
        hint="The test takes these nine pixels and this one view, filled with random numbers."
        stops={PIXEL_ANGLES}
        value={angle}
        suffix="°"
        onChange={setAngle}
      />
    </Figure>
  );
}
