import './geometry.css';
import { binSizeAtAxis, centreOf, direction, type Geometry } from '../../core/geometry.ts';
import { counted } from '../../scan/findings.ts';

const MAX_TICKS = 180;
const RAYS = 7;
/** Radii in the drawing, whose image is about 60 across. */
const ORBIT = 68;
const DETECTOR = 50;

/** The image, the beam and detector at the first view, and a tick for each view's source. Not to scale along the beam. */
export function GeometryDrawing({ geometry }: { geometry: Geometry }) {
  const { width, height, pixelSize, bins, anglesDeg, beam } = geometry;
  const ends = [-0.5, bins - 0.5].map(
    (bin) => (bin - centreOf(geometry)) * binSizeAtAxis(geometry),
  );
  const scale = 30 / Math.max((Math.max(width, height) * pixelSize) / 2, ...ends.map(Math.abs));
  const fan = beam === 'fan';
  const spread = fan ? (ORBIT + DETECTOR) / ORBIT : 1;
  const [left, right] = ends.map((end) => end * scale);
  const rays = Array.from({ length: RAYS }, (_, i) => left + ((right - left) * i) / (RAYS - 1));
  const every = Math.ceil(anglesDeg.length / MAX_TICKS);
  const source = (angle: number, radius: number) =>
    direction(angle)
      .toReversed()
      .map((part) => part * radius)
      .join(' ');
  const ticks = anglesDeg
    .filter((_, i) => i % every === 0)
    .map((angle) => `M${source(angle, ORBIT - 2)}L${source(angle, ORBIT + 2)}`);
  const [first, last] = [anglesDeg[0], anglesDeg[anglesDeg.length - 1]];
  const description = `${fan ? 'Fan' : 'Parallel'} beam, ${counted(anglesDeg.length, 'view')} from ${Math.round(first)}° to ${Math.round(last)}°, ${counted(bins, 'bin')}`;
  const [w, h] = [width, height].map((side) => side * pixelSize * scale);
  return (
    <svg className="geometry" viewBox="-78 -78 156 156" aria-label={description}>
      <title>{description}</title>
      <rect className="image" x={-w / 2} y={-h / 2} width={w} height={h} />
      <path className="views" d={ticks.join('')} />
      <g transform={`rotate(${-first})`}>
        <path
          className="rays"
          d={rays
            .map((x) => `M${fan ? 0 : x} ${fan ? ORBIT : DETECTOR + 6}L${x * spread} ${-DETECTOR}`)
            .join('')}
        />
        <path className="detector" d={`M${left * spread} ${-DETECTOR}H${right * spread}`} />
        {fan && <circle className="source" cy={ORBIT} r={3.5} />}
        <text x={left * spread} y={-DETECTOR - 4}>
          bin 0
        </text>
      </g>
      <circle className="axis" r={1.6} />
    </svg>
  );
}
