/** V*R's eigenvalues in the complex plane, on axes that are linear near 0 and logarithmic beyond. */
import { useMemo } from 'react';
import type { Weights } from '../../core/models/weights.ts';
import { describeLeftmost } from '../../core/stability/describe.ts';
import { scalarGrowth, type Stability } from '../../core/stability/stability.ts';

const [WIDTH, HEIGHT, LABELS] = [260, 130, 14];
const EDGE_POINTS = 130;

export function SpectrumPicture({ found, weights }: { found: Stability; weights: Weights }) {
  const { ridge, dataWeight } = weights;
  const { x, y, ticks, edge } = useMemo(
    () => axesFor(found, ridge, dataWeight),
    [found, ridge, dataWeight],
  );
  const dots = ([re, im]: [number, number], r: number) =>
    (im > 0 ? [im, -im] : [0]).map((part) => <circle key={part} cx={x(re)} cy={y(part)} r={r} />);
  return (
    <figure className="spectrum" aria-label="The spectrum">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT + LABELS}`}>
        <title>{describeLeftmost(found)}</title>
        <rect className="grows" width={WIDTH} height={HEIGHT} />
        <polygon className="decays" points={edge} />
        <path className="axes" d={`M0 ${y(0)}H${WIDTH}M${x(0)} 0V${HEIGHT}`} />
        {ticks.map((tick) => (
          <text key={tick} x={x(tick)} y={HEIGHT + LABELS - 3}>
            {String(tick).replace(/^-/, '−')}
          </text>
        ))}
        {found.spectrum.map((value, i) => (
          <g key={i}>{dots(value, 1.4)}</g>
        ))}
        <g className="leftmost">{dots(found.leftmost, 4)}</g>
      </svg>
      <figcaption className="hint">
        Some eigenvalues of V*R, roughly; the leftmost is ringed. In the red, scalar steps grow.
      </figcaption>
    </figure>
  );
}

function axesFor({ spectrum, leftmost, step }: Stability, gammaG: number, dataWeight: number) {
  const top = step ** -2;
  const unit = Math.min(top / 100, Math.max(gammaG / dataWeight, 1e-7 * top));
  const warp = (value: number) => Math.asinh(value / unit);
  const [left, right] = [warp(Math.min(leftmost[0], -10 * unit)) - 1, warp(top) + 0.2];
  const tall = warp(Math.max(100 * unit, ...spectrum.map(([, im]) => im))) + 1;
  const x = (re: number) => (WIDTH * (warp(re) - left)) / (right - left);
  const y = (im: number) => (HEIGHT / 2) * (1 - warp(im) / tall);

  const decays = (re: number, im: number) =>
    scalarGrowth([re, im], step, { gammaG, gammaF: 1 / dataWeight }) <= 1;
  const upper = Array.from({ length: EDGE_POINTS + 1 }, (_, i) => {
    const re = unit * Math.sinh(left + ((right - left) * i) / EDGE_POINTS);
    let [low, high] = [0, tall];
    for (let halving = 0; halving < 10; halving++) {
      const middle = (low + high) / 2;
      if (decays(re, unit * Math.sinh(middle))) low = middle;
      else high = middle;
    }
    return [re, unit * Math.sinh(low)];
  });
  const outline = [...upper, ...upper.toReversed().map(([re, im]) => [re, -im])];

  const highest = Math.floor(Math.log10(top));
  const powers = [0, 2, 4, 6]
    .map((down) => Number(`1e${highest - down}`))
    .filter((tick) => tick >= 5 * unit);
  const ticks = [0, ...powers, ...powers.map((tick) => -tick)].filter(
    (tick) => x(tick) > 10 && x(tick) < WIDTH - 16,
  );
  return { x, y, ticks, edge: outline.map(([re, im]) => `${x(re)},${y(im)}`).join(' ') };
}
