import { useId } from 'react';
import { direction } from '../../core/geometry.ts';
import { BIN_OFFSETS, weightsAt, type RayModel } from './onePixel.ts';

/** A pixel's side, in a drawing that is 200 across. */
const SIDE = 76;
/** How far along its ray a weight is written. It is clear of the pixel's corners. */
const LABEL = 0.96 * SIDE;
/** Past every corner of the drawing. */
const FAR = 150;

const PIXEL = { x: -SIDE / 2, y: -SIDE / 2, width: SIDE, height: SIDE };
const GRID = [-SIDE / 2, SIDE / 2].map((at) => `M${at} -100V100M-100 ${at}H100`).join('');

/** The rays through a pixel among its neighbours, each with the weight that the model gives it. */
export function PixelDrawing({ angleDeg, model }: { angleDeg: number; model: RayModel }) {
  const inPixel = useId();
  const [cos, sin] = direction(angleDeg);
  const offsets = BIN_OFFSETS.map((offset) => offset * SIDE);
  const rays = (
    <g transform={`rotate(${-angleDeg})`}>
      {offsets.map((x, bin) =>
        model === 'strip' ? (
          <rect key={bin} x={x - SIDE / 2} y={-FAR} width={SIDE} height={2 * FAR} />
        ) : (
          <line key={bin} x1={x} x2={x} y1={-FAR} y2={FAR} />
        ),
      )}
    </g>
  );
  return (
    <svg viewBox="-100 -100 200 200">
      <clipPath id={inPixel}>
        <rect {...PIXEL} />
      </clipPath>
      <path className="story-grid" d={GRID} />
      <g className="story-outside">{rays}</g>
      <g className="story-inside" clipPath={`url(#${inPixel})`}>
        {rays}
      </g>
      <rect className="story-pixel" {...PIXEL} />
      {weightsAt(angleDeg, model).map(
        (weight, bin) =>
          // The outer rays never reach the pixel.
          Math.abs(offsets[bin]) < SIDE && (
            <text
              key={bin}
              x={offsets[bin] * cos - LABEL * sin}
              y={-offsets[bin] * sin - LABEL * cos}
            >
              {weight.toFixed(2)}
            </text>
          ),
      )}
    </svg>
  );
}
