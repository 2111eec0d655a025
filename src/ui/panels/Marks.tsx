import { pixelAt, useView, type Space } from '../../state/view.ts';
import { toFrame, type Part, type Sight, type Spot } from '../../state/viewport.ts';
import { digits } from '../format.ts';
import { figureOf, pixelsIn } from './drawing.ts';
import { valueAt, type Layer } from './layer.ts';

interface Props {
  space: Space;
  sight: Sight;
  layers: Layer[];
  /** Of the values. */
  unit?: string;
}

/** What is drawn over a picture, and the values at the cursor. */
export function Marks({ space, sight, layers, unit }: Props) {
  const spot = useView((state) => (state.cursor?.space === space ? state.cursor.spot : undefined));
  const profile = useView((state) => figureOf(space, state) === 'profile' && state.profile);
  const region = useView((state) => figureOf(space, state) === 'region' && state.region);
  const probe = useView((state) => space === 'image' && state.tab === 'pixel' && state.probe);
  const [size] = layers;
  const place = (at: Spot) => toFrame(sight, at).map((share) => `${100 * share}%`);
  function middle(at: Spot): Spot {
    const [column, row] = pixelAt(at, size);
    return [(column + 0.5) / size.width, (row + 0.5) / size.height];
  }
  const ring = (at: Spot, className: string) => (
    <circle className={className} cx={place(at)[0]} cy={place(at)[1]} r={5} />
  );
  function outline({ left, top, width, height }: Part) {
    const [x, y] = place([left / size.width, top / size.height]);
    const [across, down] = [width / size.width, height / size.height].map(
      (share, i) => `${(100 * share) / sight.span[i]}%`,
    );
    return <rect className="region" x={x} y={y} width={across} height={down} />;
  }
  const [from, to] = profile ? profile.map(place) : [];
  const values =
    spot &&
    layers.map((layer) =>
      digits(valueAt(layer, pixelAt(spot, layer)[1] * layer.width + pixelAt(spot, layer)[0])),
    );
  return (
    <>
      <svg className="marks" aria-hidden>
        {profile && <line x1={from[0]} y1={from[1]} x2={to[0]} y2={to[1]} />}
        {profile && ring(profile[0], 'pinned')}
        {region && outline(pixelsIn(region, size))}
        {probe && ring(middle(probe), 'pinned')}
        {spot && ring(middle(spot), 'cursor')}
      </svg>
      {spot && (
        <span className="readout">
          <span>({pixelAt(spot, size).join(', ')})</span> {values?.join(' | ')}
          {unit && <span> {unit}</span>}
        </span>
      )}
    </>
  );
}
